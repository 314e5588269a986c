package io.sparkassay.report;

import io.sparkassay.finding.Words;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Tone;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Links to test cases, those that did not pass first, under a box that narrows them down. allure/assay.js works the box. */
final class CaseList {
    private static final int LONGEST_FINDING = 200;

    private CaseList() {}

    /** @param shownAtFirst how many are listed while the box is empty */
    static Html of(List<ScenarioResult> cases, Function<ScenarioResult, String> name, int shownAtFirst) {
        List<ScenarioResult> sorted = cases.stream()
                .sorted(Comparator.comparing(each -> Tone.of(each.status())))
                .toList();
        Html list = Html.tag("ul");
        for (int i = 0; i < sorted.size(); i++) {
            Html item = item(sorted.get(i), name.apply(sorted.get(i)));
            list.add(i < shownAtFirst ? item : item.with("hidden", ""));
        }
        String prompt = "Find a file, an output or a scenario";
        return Html.tag("div", "assay-cases")
                .with("data-at-first", String.valueOf(shownAtFirst))
                .add(Html.tag("input")
                        .with("type", "search")
                        .with("placeholder", prompt)
                        .with("aria-label", prompt))
                .add(list)
                .add(Html.tag("p", "assay-muted")
                        .with("role", "status")
                        .text(
                                shownAtFirst > 0 && sorted.size() > shownAtFirst
                                        ? Words.grouped(sorted.size() - shownAtFirst) + " more. Type to find one."
                                        : ""));
    }

    private static Html item(ScenarioResult each, String name) {
        Tone tone = Tone.of(each.status());
        String finding = each.keyFinding().replace(each.name() + ": ", "");
        return Html.tag("li")
                .add(Html.tag("span").toned("assay-badge", tone).text(tone.mark(Words.lower(each.status()))))
                .text(" ")
                .add(Html.link(each).text(name))
                .add(Html.tag("span", "assay-muted").text(" " + Words.shorten(finding, LONGEST_FINDING)));
    }
}
