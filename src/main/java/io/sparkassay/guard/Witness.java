package io.sparkassay.guard;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;

/** Runs SparkSubmit, and keeps two things that an application's log and event log do not hold apart or at all. */
public final class Witness extends OutputStream {
    /** The environment variable that names the folder for these files. */
    public static final String FOLDER = "ASSAY_WITNESS";

    /** A copy of standard output, to which Spark also sends all that the job's Python prints. */
    public static final String PRINTED = "printed.txt";

    /** The message of each error of Spark's analysis that reached the job's Python, with a NUL after it. */
    public static final String REFUSED = "refused.txt";

    private static final Set<String> PARSERS_OF_TYPES = Set.of("parseTableSchema", "parseDataType", "fromDDL");
    private static final long LAST_WORDS_MILLIS = 1000;

    private final OutputStream log;
    private final OutputStream copy;

    private Witness(OutputStream log, OutputStream copy) {
        this.log = log;
        this.copy = copy;
    }

    /** Takes a main class and its arguments. */
    public static void main(String[] args) throws Throwable {
        OutputStream copy = new FileOutputStream(fileFor(PRINTED).toFile());
        System.setOut(new PrintStream(new Witness(System.out, copy), true, StandardCharsets.UTF_8));
        try {
            Class.forName(args[0]).getMethod("main", String[].class).invoke(null, (Object)
                    Arrays.copyOfRange(args, 1, args.length));
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        } finally {
            // Spark does not wait for the thread that copies Python's last lines.
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                if (thread.getName().equals("redirect output")) {
                    thread.join(LAST_WORDS_MILLIS);
                }
            }
        }
    }

    /** Py4J calls this with each error that it hands to Python. */
    public static synchronized void reachedPython(Throwable error) throws IOException {
        // PySpark 3.5 reads the name of a type by trying one parser after another.
        if (Arrays.stream(error.getStackTrace()).anyMatch(frame -> PARSERS_OF_TYPES.contains(frame.getMethodName()))) {
            return;
        }
        for (Class<?> type = error.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals("org.apache.spark.sql.AnalysisException")) {
                Files.writeString(
                        fileFor(REFUSED),
                        error.getMessage() + "\0",
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND);
            }
        }
    }

    @Override
    public void write(int one) throws IOException {
        write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        log.write(bytes, offset, length);
        log.flush();
        copy.write(bytes, offset, length);
    }

    private static Path fileFor(String name) {
        return Path.of(System.getenv(FOLDER), name);
    }
}
