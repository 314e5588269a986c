package io.sparkassay.work.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Secrets;
import io.sparkassay.runtime.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PythonProjectTest {
    @TempDir
    Path top;

    @TempDir
    Path cache;

    @Test
    void modulesComeFromEachFolderUpToTheTopButNotFromInsideAPackage() throws IOException {
        write("src/shop/__init__.py", "");
        write("src/shop/jobs/daily.py", "");

        assertThat(PythonProject.of(Path.of("src/shop/jobs/daily.py"), top).importPath())
                .containsExactly(top.resolve("src/shop/jobs"), top.resolve("src"), top);
    }

    @Test
    void aScriptOutsideTheWorkingDirectoryBelongsToItsRepositoryOrElseToItsFolder() throws IOException {
        Path script = write("repository/jobs/daily.py", "");
        assertThat(PythonProject.of(script, cache).folders()).containsExactly(script.getParent());

        write("repository/.git/HEAD", "");
        assertThat(PythonProject.of(script, cache).folders())
                .containsExactly(script.getParent(), top.resolve("repository"));
    }

    @Test
    void aRequirementsFileIsReadAsPipReadsItWithoutSparkOrTheProjectItself() throws IOException {
        write("more/base.txt", "-r ../requirements.txt\nPyYAML==6.0.2 \\\n  --hash=sha256:ab\n-f wheels");
        write("requirements.txt", """
                \uFEFF# pinned\r
                --index-url https://example.org/simple
                PySpark[sql]==2.4.0  # ours
                py4j
                databricks_connect>=13
                pyspark-stubs; python_version < "3.8"
                -r more/base.txt
                -e .[test]
                tools @ git+https://example.org/tools.git#egg=tools
                """);

        Requirements read = requirements();

        assertThat(read.packages())
                .containsExactly(
                        "pyspark-stubs; python_version < \"3.8\"",
                        "PyYAML==6.0.2    --hash=sha256:ab",
                        "tools @ git+https://example.org/tools.git#egg=tools");
        assertThat(read.options())
                .containsExactly("--index-url https://example.org/simple", "-f '" + top.resolve("more/wheels") + "'");
        assertThat(read.folders()).containsExactly(top);
    }

    @Test
    void theNearestFileThatListsAnythingCountsWhateverItsFormat() throws IOException {
        write("jobs/pyproject.toml", "[tool.ruff]\nline-length = 120");
        write(
                "Pipfile",
                "[packages]\nsix = '*'\nours = {version = '*', index = 'private'}\n[dev-packages]\nflake8 = '*'");
        assertThat(requirements().packages()).containsExactly("six");

        write("pyproject.toml", """
                [project]
                dependencies = ["pyspark==3.1.2", "rich>=13"]
                [tool.poetry.dependencies]
                python = "^3.8"
                a = "^1.2.3"
                b = "^0.4.1"
                c = "~2.1.5"
                d = { version = "3.0", extras = ["fast"] }
                e = { version = "*", optional = true }
                f = { git = "https://example.org/f.git", tag = "v1" }
                """);
        assertThat(requirements().packages())
                .containsExactly(
                        "rich>=13",
                        "a>=1.2.3,==1.*",
                        "b>=0.4.1,==0.4.*",
                        "c>=2.1.5,==2.1.*",
                        "d[fast]==3.0",
                        "f @ git+https://example.org/f.git@v1");

        write("pyproject.toml", "[project");
        assertThatThrownBy(this::requirements).hasMessageContaining("pyproject.toml cannot be read as TOML");
    }

    @Test
    void onlyAPlainVersionIsEverDropped() {
        assertThat(Requirements.unpinned("pandas[xml] >=1,<2 ; os_name == 'posix'"))
                .contains("pandas[xml]; os_name == 'posix'");
        assertThat(List.of("six", "six==1 --hash=sha256:ab", "six @ https://example.org/six.zip?a=1"))
                .allMatch(line -> Requirements.unpinned(line).isEmpty());
    }

    @Test
    void theProjectIsImportedAsTheShadowShowsItAfterTheScenariosOwnPath() {
        PythonJob job = new PythonJob("python", List.of(Path.of("jobs").toAbsolutePath(), top), List.of(), "");
        Map<String, String> environment = new HashMap<>(Map.of("PYTHONPATH", "lib"));

        job.addTo(environment, Path.of("/shadow"));

        assertThat(environment)
                .containsEntry("PYTHONPATH", "lib:/shadow/jobs:" + top)
                .containsEntry("PYTHONDONTWRITEBYTECODE", "1");
    }

    @Test
    void aMissingModuleIsBadInputUnlessItIsAPartOfPyspark() {
        PythonJob job = new PythonJob("python", List.of(), List.of("pip cannot install PyYAML."), "Add it to a.txt.");

        assertThatThrownBy(() -> job.refuseIfAModuleIsMissing("ModuleNotFoundError: No module named 'yaml'"))
                .hasMessageContainingAll("imports yaml", "Add it to a.txt.", "pip cannot install PyYAML.");
        assertThatCode(() ->
                        job.refuseIfAModuleIsMissing("ModuleNotFoundError: No module named 'pyspark.streaming.kafka'"))
                .doesNotThrowAnyException();
    }

    @Test
    void theEnvironmentIsFilledInKeepsItsSecretsAndCannotMoveTheJob() {
        JobEnvironment given =
                JobEnvironment.NONE.with(Map.of("TO", "${output}/a", "DB_PASSWORD", "${word}", "P", "${env:PATH}"));

        assertThat(given.filled(Map.of("output", "/out", "word", "zq9-of-the-environment")))
                .containsEntry("TO", "/out/a")
                .containsEntry("P", System.getenv("PATH"));
        assertThat(Secrets.hide("zq9-of-the-environment")).isEqualTo(Secrets.MASK);
        assertThatThrownBy(() -> given.with(Map.of("SPARK_REMOTE", "sc://127.0.0.1")))
                .hasMessageContaining("cannot set SPARK_REMOTE");
        assertThatThrownBy(() -> JobEnvironment.NONE
                        .with(Map.of("A", "${env:ZQ9_UNSET}"))
                        .filled(Map.of()))
                .hasMessageContaining("ZQ9_UNSET is not set");
    }

    private Requirements requirements() {
        assumeTrue(Programs.find("python3").isPresent(), "python3 is not installed");
        return PythonProject.of(Path.of("jobs/daily.py"), top)
                .requirements(new PythonCommand(
                        new Cache(cache), Programs.find("python3").orElseThrow()))
                .orElseThrow();
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(top.resolve(name).getParent());
        return Files.writeString(top.resolve(name), text);
    }
}
