package io.sparkassay.work.notebook;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class InstallsTest {
    @Test
    void plainInstallsAreDoneBeforehandWithoutSparkItself() {
        String cell =
                "!pip install -q pyspark==3.1.2 findspark 'holidays>=0.4'\nif x:\n    %pip install faker\nimport sklearn.svm";

        assertThat(Installs.in(cell)).containsExactly("holidays>=0.4", "faker", "scikit-learn");
        assertThat(Installs.without(cell)).isEqualTo("pass\nif x:\n    pass\nimport sklearn.svm");
    }

    @Test
    void aPackageOfAnotherIndexIsNotTakenFromTheUsualOne() {
        String cell = "%pip install ours --index-url https://example.invalid/simple\nimport ours";

        assertThat(Installs.in(cell)).isEmpty();
        assertThat(Installs.without(cell)).isEqualTo(cell);
    }
}
