package io.sparkassay.steps;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** How a step is shown by {@code assay steps} and in docs/steps.md. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Example {
    /** What the step does, in a sentence. */
    String does();

    /** The step as a feature would have it, with its keyword and any doc string or table. */
    String value();

    /** Where it is listed. */
    Listing listing() default Listing.USUAL;

    /** A step that is not listed is another spelling of one that is, and works as it always has. */
    enum Listing {
        COMMON,
        USUAL,
        NONE
    }

    /** Whether the step leaves its check to {@code assay compare}, so that its scenario needs no Then. */
    boolean savesForComparing() default false;
}
