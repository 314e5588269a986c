package io.sparkassay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.sparkassay");

    /** As in docs/architecture.md, from the top. */
    private static final List<String> LAYERS = List.of(
            "cli", "junit", "steps", "report", "timing", "work", "compare", "plan", "probe", "data", "chart",
            "lint", "runtime", "connect", "finding", "config", "guard");

    @Test
    void importsPointDown() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(named(LAYERS.get(layer)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.stream()
                            .limit(layer)
                            .map(ArchitectureTest::named)
                            .toArray(String[]::new))
                    .check(MAIN);
        }
    }

    @Test
    void packagesFormNoCircle() {
        slices().matching("io.sparkassay.(*)..").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void packagesBelowTheReportKnowNothingOfCucumberOrAllure() {
        noClasses()
                .that()
                .resideOutsideOfPackages(named("cli"), named("junit"), named("steps"), named("report"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.cucumber..", "io.qameta..")
                .check(MAIN);
    }

    @Test
    void onlyConnectKnowsTheProtocol() {
        noClasses()
                .that()
                .resideOutsideOfPackage(named("connect"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark.connect.proto..", "org.sparkproject.io.grpc..")
                .check(MAIN);
    }

    @Test
    void codeForChildJvmsNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage(named("guard"))
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", named("guard"))
                .check(MAIN);
    }

    private static String named(String layer) {
        return "io.sparkassay." + layer + "..";
    }
}
