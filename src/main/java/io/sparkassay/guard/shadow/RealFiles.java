package io.sparkassay.guard.shadow;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;

/** The files under a shadow. Nothing here can change one, which is what keeps them safe. */
interface RealFiles {
    Optional<Entry> entry(Address address) throws IOException;

    /** By name. There are none unless the address is a folder. */
    Map<String, Entry> children(Address folder) throws IOException;

    InputStream read(Address file) throws IOException;
}
