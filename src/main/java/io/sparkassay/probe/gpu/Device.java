package io.sparkassay.probe.gpu;

/**
 * A GPU, or one MIG instance of it. What a source does not tell is empty.
 *
 * @param instance the MIG instance, such as "13 (1g.5gb)"
 * @param partitioned whether the GPU is in MIG mode
 */
public record Device(String host, String index, String uuid, String model, String instance, boolean partitioned) {
    /** A name that a GPU shares with all its instances. */
    String gpu() {
        return (host.isEmpty() ? "" : host + " ") + (index.isEmpty() ? ("GPU " + uuid).strip() : "GPU " + index);
    }

    public String label() {
        return instance.isEmpty() ? gpu() : gpu() + " MIG " + instance;
    }
}
