package io.sparkassay.compare.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Blanks out what no two runs share. A time counts only if the run's own clock could have shown it, and a duration only if
 * it fits into the run, so that times and durations in the data are still compared.
 */
record Masks(Transcript.Origin run) {
    /** Every time zone differs from UTC by a multiple of this. */
    private static final int ZONE_SECONDS = 15 * 60;

    private static final int SLACK_SECONDS = 2;
    private static final String NUMBER = "(\\d{1,12}(?:\\.\\d+)?(?:e-\\d\\d)?)";
    private static final String NUMBER_WITH_A_POINT = "(\\d{1,12}\\.\\d+(?:e-\\d\\d)?)";
    private static final String UNIT = "(ms|millis(?:econds?)?|s|secs?|seconds?|m|mins?|minutes?)\\b";

    private static final Pattern CLOCK = Pattern.compile(
            "(?<![\\d:])(?:(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)[ T_-]?"
                    + "\\d\\d[:.-]?(\\d\\d)(?:[:.-]?(\\d\\d)|:\\.\\.\\.)?|\\d\\d?:(\\d\\d):(\\d\\d))(?:[.,]\\d{1,9})?(?![\\d:]\\d|\\d)");
    private static final Pattern EPOCH = Pattern.compile("(?<![\\d.])(\\d{10})(\\d{3}|\\d{6}|\\d{9}|\\.\\d+)?(?!\\d)");
    private static final Pattern TIME_DELTA = Pattern.compile("(?<![\\d:])(\\d):(\\d\\d):(\\d\\d)\\.\\d{6}");
    private static final Pattern STATISTIC =
            Pattern.compile("(?i)\\b(avg|average|mean|median|max|maximum|minimum|longest|shortest)(\\b|_)");

    /** Each has the number and then any unit as its groups. */
    private static final List<Pattern> DURATIONS = List.of(
            Pattern.compile(
                    "(?i)\\b(?:in|after|took|taken|elapsed|duration|runtime|time)\\W{1,4}" + NUMBER + " ?" + UNIT),
            Pattern.compile("(?i)(?<![a-z])(?:took|time[ _]taken|elapsed(?:[ _]time)?|(?:execution|wall)[ _]time)"
                    + "(?:[ _]\\(?(?:s|secs?|seconds))?\\W{1,4}"
                    + NUMBER_WITH_A_POINT + "()(?! ?\\w)"),
            Pattern.compile("(?i)(?<![\\d.])(\\d{1,12}\\.\\d{9,}) ?" + UNIT));

    private static final Pattern IDS = Pattern.compile(String.join(
            "|",
            "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}",
            "local-\\d{13}|app-\\d{14}-\\d{4}|application_\\d{13}_\\d+",
            "(?<= at )0x\\p{XDigit}{6,}|(?<=[a-z])@[0-9a-f]{6,8}\\b(?![.-])|(?<=calling )o\\d+|(?<=JavaObject id=)o\\d+",
            "(?<=RDD\\[)\\d+(?=] at )|(?<=\\.(scala|java):)\\d+",
            "(?i:\\b((run|job|request|trace|process|thread|app)[ _-]?id|pid)\\W{1,4}[\\w-]+)",
            "(?<=(localhost|127\\.0\\.0\\.1):)\\d+|(?<=/tmp)[a-z0-9_]{8}\\b",
            // Our own folders, and the names that Spark ML gives its stages.
            "\\d+-(application|shadow|spark)-\\d{10,20}|assay_\\p{XDigit}{12}|(pyspark-[\\d.]+|libraries)-\\p{XDigit}{16}",
            "(?<=\\b[A-Z]\\w{1,40}_)[0-9a-f]{12}\\b"));

    private static final Pattern VERSIONS = Pattern.compile(
            "(?i)(version|spark|scala|python|java|hadoop|pandas|numpy|arrow|py4j)\\W{1,6}(is )?v?\\d+\\.\\d+\\.\\d+[\\w.-]*");

    /** The last digits of a float depend on the order of its sum. */
    private static final Pattern LONG_FLOAT = Pattern.compile("(?<![\\d.])\\d{1,17}\\.\\d{8,40}(?!\\d)");

    private static final MathContext KEPT_DIGITS = new MathContext(12);

    String on(String line) {
        String text = line;
        for (String errorClass : run.errorClasses()) {
            int start = text.indexOf("[" + errorClass + "]");
            text = start < 0 ? text : text.substring(0, start) + errorClass;
        }
        text = IDS.matcher(text).replaceAll("<id>");
        text = blank(text, TIME_DELTA, found -> fits(value(found, 1) * 3600 + value(found, 2) * 60 + value(found, 3)));
        text = blank(text, CLOCK, this::isOfTheRun);
        text = blank(
                text,
                EPOCH,
                found -> value(found, 1) >= run.start().getEpochSecond() - SLACK_SECONDS
                        && value(found, 1) <= run.end().getEpochSecond() + SLACK_SECONDS);
        if (!STATISTIC.matcher(text).find()) {
            for (Pattern duration : DURATIONS) {
                text = blank(text, duration, found -> fits(value(found, 1) * secondsIn(found.group(2))));
            }
        }
        text = VERSIONS.matcher(text).replaceAll("$1 <version>");
        text = text.replaceAll("(?<![\\d.])" + Pattern.quote(run.sparkVersion()) + "(?!\\.?\\d)", "<version>");
        text = LONG_FLOAT.matcher(text).replaceAll(found -> rounded(found.group()));
        // A table's columns are as wide as their widest cell.
        return text.matches("\\+[-+]+\\+")
                ? text.replaceAll("-+", "-")
                : text.startsWith("|") ? text.replaceAll(" *\\| *", "|") : text;
    }

    private boolean isOfTheRun(MatchResult clock) {
        boolean dated = clock.group(1) != null;
        if (dated && !isAboutToday(clock.group(1) + "-" + clock.group(2) + "-" + clock.group(3))) {
            return false;
        }
        boolean hasSeconds = !dated || clock.group(5) != null;
        long shown = (long) (value(clock, dated ? 4 : 6) * 60 + (hasSeconds ? value(clock, dated ? 5 : 7) : 0));
        long earliest = run.start().getEpochSecond() - (hasSeconds ? SLACK_SECONDS : 60);
        return earliest + Math.floorMod(shown - earliest, ZONE_SECONDS)
                <= run.end().getEpochSecond() + SLACK_SECONDS;
    }

    private boolean isAboutToday(String date) {
        return LocalDate.ofInstant(run.start(), ZoneOffset.UTC)
                .minusDays(1)
                .datesUntil(LocalDate.ofInstant(run.end(), ZoneOffset.UTC).plusDays(2))
                .anyMatch(day -> day.toString().equals(date));
    }

    private boolean fits(double seconds) {
        return seconds <= Duration.between(run.start(), run.end()).toSeconds() + SLACK_SECONDS;
    }

    private static double secondsIn(String unit) {
        String name = unit.toLowerCase(Locale.ROOT);
        return name.equals("ms") || name.startsWith("milli") ? 1e-3 : name.startsWith("m") ? 60 : 1;
    }

    private static double value(MatchResult found, int group) {
        return Double.parseDouble(found.group(group));
    }

    private static String rounded(String number) {
        BigDecimal kept = new BigDecimal(number).round(KEPT_DIGITS).stripTrailingZeros();
        return kept.setScale(Math.max(1, kept.scale())).toPlainString();
    }

    private static String blank(String text, Pattern pattern, Predicate<MatchResult> isTheRuns) {
        return pattern.matcher(text)
                .replaceAll(found -> isTheRuns.test(found) ? "<time>" : Matcher.quoteReplacement(found.group()));
    }
}
