package io.sparkassay.compare.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The lines that Spark, Python and their libraries print among a job's own: warnings, stack frames, plans and progress. */
final class Chatter {
    private static final Pattern ALONE = Pattern.compile(
            String.join(
                    "|",
                    "\\s*",
                    "\\s+(at [\\w$./@<>-]+\\(.*|\\.\\.\\. \\d+ more)",
                    "\\d\\d/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d(\\.\\d+)? (TRACE|DEBUG|INFO|WARN|ERROR) [\\w$.]+: .*",
                    "\\{\"ts\": .*\"logger\": \"\\w*(QueryContext|PySpark)Logger\".*",
                    "Setting default log level to .*|To adjust logging level use .*|:: loading settings ::.*",
                    "\\[Stage \\d+:.*|.*\\d(it/s|s/it)[],].*|CPU times: .*",
                    ".*(Closing down clientserver connection|Answer received: |Received command \\w+ on object id"
                            + "|GatewayClient\\.address is deprecated|Callback Server Start|Python Server ready to receive).*"));

    private static final Pattern WARNING = Pattern.compile("\\S.*:\\d+: \\w*Warning: .*");
    private static final Pattern CALL_OF_WARN = Pattern.compile("  (warnings\\.)?warn\\(.*");
    private static final int LONGEST_WARNING = 12;
    private static final Pattern PYTHON_FRAME = Pattern.compile("  File \".*\", line \\d+.*");
    private static final Pattern PLAN_HEADING = Pattern.compile("== (Physical|\\w+ Logical) Plan ==|===== \\w+ =====");
    private static final Pattern PLAN_DETAILS = Pattern.compile("\\(\\d+\\) [A-Z]\\w+.*|Subquery:\\d+ .*");

    private Chatter() {}

    static List<String> removedFrom(List<String> lines) {
        List<String> own = new ArrayList<>();
        int next = 0;
        while (next < lines.size()) {
            int after = endOfChatter(lines, next);
            if (after == next) {
                own.add(lines.get(next).stripTrailing());
            }
            next = Math.max(after, next + 1);
        }
        return own;
    }

    /** The first line after the chatter that starts here, which is this line if none does. */
    private static int endOfChatter(List<String> lines, int at) {
        String line = lines.get(at);
        if (ALONE.matcher(line).matches()) {
            return at + 1;
        }
        if (WARNING.matcher(line).matches()) {
            return endOfWarning(lines, at);
        }
        if (PLAN_HEADING.matcher(line).matches()) {
            return endOfPlan(lines, at);
        }
        if (line.matches(".*Command to send: \\w+")) {
            // Py4J's commands have a line for each argument, and then "e".
            return at + 1 + Math.max(0, lines.subList(at, lines.size()).indexOf("e"));
        }
        int end = at;
        if (PYTHON_FRAME.matcher(line).matches()) {
            do {
                end++;
            } while (end < lines.size() && lines.get(end).startsWith("    "));
        }
        return end;
    }

    /** Python follows a warning, which may have several lines, with the line of source that caused it. */
    private static int endOfWarning(List<String> lines, int at) {
        for (int last = at + 1; last < Math.min(lines.size(), at + LONGEST_WARNING); last++) {
            if (WARNING.matcher(lines.get(last)).matches()) {
                break;
            }
            if (CALL_OF_WARN.matcher(lines.get(last)).matches()) {
                return last + 1;
            }
        }
        return at + (at + 1 < lines.size() && lines.get(at + 1).matches("  \\S.*") ? 2 : 1);
    }

    /** A plan ends at an empty line, unless the details of its operators follow. */
    private static int endOfPlan(List<String> lines, int at) {
        int end = at + 1;
        while (end < lines.size()
                && (!lines.get(end - 1).isBlank()
                        || lines.get(end).isBlank()
                        || PLAN_DETAILS.matcher(lines.get(end)).matches())) {
            end++;
        }
        return end;
    }
}
