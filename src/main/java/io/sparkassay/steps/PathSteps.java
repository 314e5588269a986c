package io.sparkassay.steps;

import io.cucumber.java.en.Given;
import io.sparkassay.scenario.side.Shadows;
import io.sparkassay.scenario.side.Sides;

/** Steps that change what the sides find at a path. */
public final class PathSteps {
    private final Shadows shadows;

    public PathSteps(Sides sides) {
        this.shadows = sides.shadows();
    }

    @Shadowed
    @Given("the path {string} is {string}")
    @Example(
            does =
                    "Stands a local file or folder in for a path of any scheme. Both sides read it, and neither can change it.",
            value = "Given the path \"s3a://lake/orders\" is \"data/orders\"")
    public void pathIs(String path, String sample) {
        shadows.standIn(path, sample);
    }
}
