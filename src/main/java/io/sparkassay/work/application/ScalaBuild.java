package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.runtime.server.SubmitSite;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Spark 3.5 is built for Scala 2.12 and Spark 4 for 2.13, and neither runs the other's jars. */
final class ScalaBuild {
    private static final Pattern IN_NAME = Pattern.compile("_(2\\.1[0-3])(?=[-:]|\\.jar$)");
    private static final Pattern LINKAGE = Pattern.compile(
            "(NoSuchMethod|NoClassDefFound|AbstractMethod|IncompatibleClassChange)Error: .*\\bscala[./].*");

    private ScalaBuild() {}

    /** Jars and packages say in their names what they were built for. */
    static void requireFit(SubmitLine line, SubmitSite site) {
        Stream.of(List.of(line.resource()), line.listed(SubmitLine.JARS), line.listed(SubmitLine.PACKAGES))
                .flatMap(List::stream)
                .forEach(name -> {
                    Matcher built = IN_NAME.matcher(name.substring(name.lastIndexOf('/') + 1));
                    if (built.find() && !built.group(1).equals(site.scala())) {
                        throw mismatch(name + " is built for Scala " + built.group(1), site);
                    }
                });
    }

    /** A job that cannot link against Scala's library says nothing about Spark's behaviour. */
    static void refuseIfCauseOf(String death, SubmitLine line, SubmitSite site) {
        Matcher linkage = LINKAGE.matcher(death);
        if (linkage.find()) {
            throw mismatch(
                    line.resource() + " or one of its jars was built for another Scala or Spark (" + linkage.group()
                            + ")",
                    site);
        }
    }

    private static AssayException mismatch(String what, SubmitSite site) {
        return AssayException.badInput(
                what + ", but " + site.name() + " runs Scala " + site.scala()
                        + ". Give each side its own build: write ${scala} in the name, or use \"When the reference submits\" and \"When the candidate submits\".");
    }
}
