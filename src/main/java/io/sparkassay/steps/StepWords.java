package io.sparkassay.steps;

import io.cucumber.java.ParameterType;
import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.scenario.run.Scaling;
import io.sparkassay.work.scale.Customers;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** The words that steps share. */
public final class StepWords {
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"");
    private static final Pattern SEPARATOR = Pattern.compile("\\s*,\\s*(and\\s+)?|\\s+and\\s+");

    @ParameterType("reference|candidate")
    public Role role(String word) {
        return word.equals("reference") ? Role.REFERENCE : Role.CANDIDATE;
    }

    @ParameterType("the GPU|[A-Z]\\w*")
    public Accelerator device(String words) {
        return Accelerator.onDevice(words);
    }

    @ParameterType("at least|at most|more than|less than")
    public Bound bound(String words) {
        return Bound.of(words);
    }

    @ParameterType("(?:\\d{1,3}(?:,\\d{3})+|\\d+)(?:\\.\\d+)? ?(?:[KMGT]i?B|bytes?)")
    public ByteSize bytes(String words) {
        return ByteSize.parse(words);
    }

    /** Unlike Cucumber's own numbers, it reads 1e-6, and does not take 0,5 for 5. */
    @ParameterType("-?\\d*\\.?\\d+(?:[eE][-+]?\\d+)?")
    public double tolerance(String number) {
        return Double.parseDouble(number);
    }

    @ParameterType("\"[^\"]*\"(?:(?:,? and |, ?)\"[^\"]*\")*")
    public List<String> columns(String names) {
        return QUOTED.matcher(names).results().map(name -> name.group(1)).toList();
    }

    /** A time in seconds. It is worked out in decimals, so that 3 milliseconds are 0.003 exactly. */
    @ParameterType("-?\\d*\\.?\\d+ (?:microsecond|millisecond|second|minute|hour|day)s?")
    public double time(String words) {
        String[] parts = words.replaceFirst("s$", "").split(" ", 2);
        long micros = TimeUnit.valueOf(parts[1].toUpperCase(Locale.ROOT) + "S").toMicros(1);
        return new BigDecimal(parts[0]).multiply(BigDecimal.valueOf(micros, 6)).doubleValue();
    }

    @ParameterType("resident memory|heap")
    public HostMetric memoryKind(String words) {
        return words.equals("heap") ? HostMetric.HEAP : HostMetric.RESIDENT;
    }

    @ParameterType("(?:\\d{1,3}(?:,\\d{3}){1,5}|\\d{1,18}) rows?|[\\d.,]+ ?[KMGT]i?B")
    public Scaling.Amount rowsOrSize(String words) {
        return (session, seed) -> words.contains("row")
                ? new Customers(Long.parseLong(words.replaceAll("\\D", "")), seed)
                : Customers.ofSize(session, ByteSize.parse(words), seed);
    }

    static int count(String written) {
        if (!written.matches("\\d{1,9}|\\d{1,3}(,\\d{3}){1,2}")) {
            throw AssayException.badInput("\"" + written + "\" is not a whole number below a billion, such as 20,000.");
        }
        return Integer.parseInt(written.replace(",", ""));
    }

    /** Splits "a, b and c", and drops any quotes round the names. */
    static List<String> list(String words) {
        return SEPARATOR
                .splitAsStream(words.strip())
                .map(name -> name.replaceAll("^\"|\"$", ""))
                .toList();
    }
}
