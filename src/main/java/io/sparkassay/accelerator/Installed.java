package io.sparkassay.accelerator;

import java.util.List;
import java.util.ServiceLoader;

/** The accelerators on the class path. They load on first use, since each of them initialises the interface. */
final class Installed {
    static final List<Accelerator> ALL =
            ServiceLoader.load(Accelerator.class, Accelerator.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    private Installed() {}
}
