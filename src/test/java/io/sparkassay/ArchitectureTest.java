package io.sparkassay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.cucumber.java.After;
import io.cucumber.java.Before;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.TextFile;
import io.sparkassay.work.Recipe;
import io.sparkassay.work.WorkRecord;
import io.sparkassay.work.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.sparkassay");

    /** From the top. A class belongs to the innermost that holds its package. */
    private static final List<String> LAYERS = List.of(
            "cli",
            "junit",
            "steps",
            "report",
            "loop",
            "saved",
            "verdict",
            "scenario.run",
            "scenario.edge",
            "scenario.check",
            "scenario.accept",
            "scenario.rerun",
            "scenario.side",
            "scenario",
            "accelerator.rapids",
            "accelerator.comet",
            "cause",
            "timing",
            "work",
            "stored",
            "compare",
            "compare.large",
            "compare.explain",
            "compare.rows",
            "plan",
            "probe",
            "data",
            "chart",
            "lint",
            "runtime.server",
            "runtime.process",
            "runtime.resolve",
            "runtime",
            "accelerator",
            "connect",
            "finding",
            "config",
            "guard");

    @Test
    void importsPointDown() {
        assertThat(MAIN.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> MAIN.contain(
                                use.getTargetClass().getBaseComponentType().getName()))
                        .filter(use ->
                                layerOf(use.getTargetClass().getBaseComponentType()) < layerOf(use.getOriginClass()))
                        .map(use -> use.getOriginClass().getName() + " uses "
                                + use.getTargetClass().getName())
                        .distinct())
                .isEmpty();
    }

    @Test
    void theManualListsTheSameLayers() {
        assertThat(Pattern.compile("(?m)^\\| `([a-z.]+)` \\|")
                        .matcher(TextFile.read(Path.of("docs/architecture.md")))
                        .results()
                        .map(row -> row.group(1)))
                .containsExactlyElementsOf(LAYERS);
    }

    @Test
    void onlyTheWaysInAndOutKnowCucumberOrAllure() {
        noClasses()
                .that()
                .resideOutsideOfPackages(named("cli"), named("junit"), named("steps"), named("report"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.cucumber..", "io.qameta..")
                .check(MAIN);
    }

    @Test
    void checksSeeNoKindOfWork() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        named("scenario.check"),
                        named("scenario.rerun"),
                        named("probe"),
                        named("plan"),
                        named("compare"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(named("scenario.run"), "io.sparkassay.work.*..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Recipe.class, Workload.class, WorkRecord.Detail.class)
                .check(MAIN);
    }

    @Test
    void aClassOfStepsUsesAllThatItTakes() {
        assertThat(MAIN.stream()
                        .filter(type -> type.getSimpleName().endsWith("Steps"))
                        .flatMap(type -> type.getFields().stream()))
                .isNotEmpty()
                .allMatch(field -> field.getModifiers().contains(JavaModifier.STATIC)
                        || field.getAccessesToSelf().size() > 1);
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
                .resideInAPackage("io.sparkassay.guard")
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "io.sparkassay.guard")
                .check(MAIN);
    }

    /** Hadoop and ASM are in Spark's processes and not in ours. The tests have them, so nothing else would show a use. */
    @Test
    void theShadowNeedsOnlyTheJdkAndHadoopAndNothingThatWeLoadNeedsHadoop() {
        classes()
                .that()
                .resideInAPackage(named("guard.shadow"))
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org.apache.hadoop..",
                        "org.apache.xbean.asm9..",
                        "org.jspecify..",
                        named("guard.shadow"))
                .check(MAIN);
        String inSpark =
                ".*\\.shadow\\.(ShadowedHadoop|ShadowFileSystem|HadoopFiles|OwnOutput|ShadowAgent|Detour|CallRedirect|EntryCall)(\\$.*)?";
        noClasses()
                .that()
                .haveNameNotMatching(inSpark)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.hadoop..", "org.apache.xbean..")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching(inSpark)
                .check(MAIN);
    }

    @Test
    void theVerdictTouchesNoServerFileOrClock() {
        noClasses()
                .that()
                .resideInAPackage(named("verdict"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..", named("connect"), named("scenario"))
                .orShould()
                .callMethod(Instant.class, "now")
                .check(MAIN);
    }

    @ParameterizedTest
    @CsvSource({
        "rapids, spark\\.rapids\\.|com\\.nvidia\\.spark|Gpu[A-Z]\\w*Exec",
        "comet, spark\\.comet|org\\.apache\\.comet|CometPlugin"
    })
    void whatIsKnownOfAnAcceleratorStaysInItsPackage(String name, String itsWords) throws IOException {
        noClasses()
                .that()
                .resideOutsideOfPackage(named("accelerator." + name))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(named("accelerator." + name))
                .check(MAIN);
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .filter(file -> Pattern.compile(itsWords)
                                    .matcher(TextFile.read(file))
                                    .find()))
                    .isNotEmpty()
                    .allMatch(file -> file.getParent().endsWith("accelerator/" + name));
        }
    }

    @Test
    void noStateIsGlobal() {
        fields().that()
                .areStatic()
                .and()
                .doNotHaveModifier(JavaModifier.SYNTHETIC)
                .should()
                .beFinal()
                .check(MAIN);
    }

    @Test
    void oneHookEndsAScenario() {
        assertThat(MAIN.stream()
                        .flatMap(type -> type.getMethods().stream())
                        .filter(method -> method.isAnnotatedWith(After.class) || method.isAnnotatedWith(Before.class)))
                .hasSize(1);
    }

    @Test
    void onlyWhatAnotherPackageUsesIsPublic() {
        Set<String> calledByName = Set.of(
                "Assay",
                "AssayPlugin",
                "Main",
                "Gate",
                "Leash",
                "ShadowedHadoop",
                "ShadowAgent",
                "Checkpoint",
                "NativeReaders",
                "DecodingFeatureParser",
                "OptionBridge",
                "SelectionListener");
        Set<String> usedByTests = Set.of("Runner", "Programs", "LocalBroker", "RowHash");
        assertThat(MAIN.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type ->
                                !calledByName.contains(type.getSimpleName()) && !type.isAssignableTo(Accelerator.class))
                        .filter(type -> !type.getPackageName().equals("io.sparkassay.steps"))
                        .filter(type -> !usedByTests.contains(type.getSimpleName()) && !isUsedElsewhere(type))
                        .map(JavaClass::getName))
                .isEmpty();
    }

    /** Directly, through a type nested in it, or as what a public member takes or gives. */
    private static boolean isUsedElsewhere(JavaClass type) {
        Predicate<JavaClass> isPart =
                other -> (other.getBaseComponentType().getName() + "$").startsWith(type.getName() + "$");
        return MAIN.stream()
                        .filter(isPart)
                        .flatMap(part -> part.getDirectDependenciesToSelf().stream())
                        .anyMatch(use -> !use.getOriginClass().getPackageName().equals(type.getPackageName()))
                || type.getPackage().getClasses().stream()
                        .filter(isPart.negate())
                        .flatMap(other -> other.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)
                                && member.getOwner().getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaMember::getAllInvolvedRawTypes)
                        .anyMatch(involved -> involved.stream().anyMatch(isPart));
    }

    /** The facade for users' own steps stands above all. */
    private static int layerOf(JavaClass type) {
        String name = type.getPackageName() + ".";
        return name.equals("io.sparkassay.")
                ? -1
                : IntStream.range(0, LAYERS.size())
                        .filter(layer -> name.startsWith("io.sparkassay." + LAYERS.get(layer) + "."))
                        .boxed()
                        .max(Comparator.comparingInt(layer -> LAYERS.get(layer).length()))
                        .orElseThrow(() -> new AssertionError(name + " is in no layer"));
    }

    private static String named(String layer) {
        return "io.sparkassay." + layer + "..";
    }
}
