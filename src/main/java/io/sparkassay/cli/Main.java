package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.config.Unavailable;
import java.io.PrintWriter;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The program behind {@code ./assay}. */
@Command(
        name = "assay",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        version = "Spark Assay " + Main.VERSION,
        description = "Compares two ways of running Spark: the same answers? really accelerated? faster?",
        subcommands = {
            RunCommand.class,
            MergeCommand.class,
            CompareCommand.class,
            CheckCommand.class,
            LintCommand.class,
            StepsCommand.class,
            InitCommand.class,
            DoctorCommand.class,
            DataCommand.class,
            CacheCommand.class,
            StopCommand.class
        })
public final class Main {
    static final String VERSION = "0.1.0";
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Main())
                // "@gpu" is a tag, not a file of arguments.
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((error, command, parsed) -> explain(error, command.getErr()));
    }

    /** Cucumber wraps what a plugin throws, so an error of ours may be anywhere in the chain. */
    private static int explain(Exception error, PrintWriter console) {
        Optional<Throwable> ours = ExceptionUtils.getThrowableList(error).stream()
                .filter(each -> each instanceof AssayException || each instanceof Unavailable)
                .findFirst();
        if ("debug".equals(System.getenv("ASSAY_LOG"))) {
            console.println(Secrets.hide(ExceptionUtils.getStackTrace(error)));
        }
        console.println(ours.map(Throwable::getMessage)
                .orElseGet(() -> Secrets.hide("Spark Assay could not go on: "
                        + ExceptionUtils.getRootCauseMessage(error) + "\nASSAY_LOG=debug shows where.")));
        return ours.orElse(error) instanceof AssayException known && known.kind() == AssayException.Kind.BAD_INPUT
                ? BAD_INPUT
                : FAILED;
    }
}
