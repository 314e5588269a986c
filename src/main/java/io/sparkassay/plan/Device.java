package io.sparkassay.plan;

import io.sparkassay.accelerator.Accelerator;

/** Where accelerated operators run. Comet is native code on the CPU, and is never called a GPU. */
public enum Device {
    GPU("GPU", "the GPU", "Gpu", Accelerator.onDevice("the GPU")),
    COMET("Comet", "Comet", "Comet", Accelerator.onDevice("Comet"));

    private final String label;
    private final String phrase;
    private final String operatorPrefix;
    private final Accelerator accelerator;

    Device(String label, String phrase, String operatorPrefix, Accelerator accelerator) {
        this.label = label;
        this.phrase = phrase;
        this.operatorPrefix = operatorPrefix;
        this.accelerator = accelerator;
    }

    public String label() {
        return label;
    }

    public Accelerator accelerator() {
        return accelerator;
    }

    boolean runs(String operator) {
        return operator.startsWith(operatorPrefix) || operator.startsWith("Execute " + operatorPrefix);
    }

    @Override
    public String toString() {
        return phrase;
    }
}
