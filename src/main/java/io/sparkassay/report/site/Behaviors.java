package io.sparkassay.report.site;

import io.qameta.allure.Aggregator2;
import io.qameta.allure.ReportStorage;
import io.qameta.allure.core.Configuration;
import io.qameta.allure.core.LaunchResults;
import io.qameta.allure.entity.LabelName;
import io.qameta.allure.entity.TestResult;
import io.qameta.allure.tree.TestResultTree;
import io.qameta.allure.tree.TreeUtils;
import java.util.List;

/** The Behaviors tab's tree of features and stories. Allure ships its own only with its command line. */
final class Behaviors implements Aggregator2 {
    @Override
    public void aggregate(Configuration configuration, List<LaunchResults> launches, ReportStorage storage) {
        TestResultTree tree = new TestResultTree(
                "behaviors", result -> TreeUtils.groupByLabels(result, LabelName.FEATURE, LabelName.STORY));
        AllureSite.results(launches)
                .filter(result -> !result.isHidden())
                .sorted(TestResult.comparingByTimeAsc())
                .forEach(tree::add);
        storage.addDataJson("data/behaviors.json", tree);
    }
}
