package io.sparkassay.accelerator;

import java.util.Map;
import java.util.regex.Pattern;

/** Spark's own engine, which loads nothing and owns nothing. */
final class NoAccelerator implements Accelerator {
    @Override
    public String name() {
        return "none";
    }

    @Override
    public String device() {
        return "CPU";
    }

    @Override
    public String devicePhrase() {
        return "the CPU";
    }

    @Override
    public String pluginClass() {
        return "";
    }

    @Override
    public Map<String, String> switched(boolean on) {
        return Map.of();
    }

    @Override
    public PlanDialect plans() {
        return operator -> operator;
    }

    @Override
    public boolean ownsKey(String key) {
        return false;
    }

    @Override
    public boolean isSessionKey(String key) {
        return false;
    }

    @Override
    public boolean ownsClass(String className) {
        return false;
    }

    @Override
    public boolean ownsJar(String fileName) {
        return false;
    }

    @Override
    public String toString() {
        return name();
    }

    @Override
    public Map<Part, Pattern> switches() {
        return Map.of();
    }
}
