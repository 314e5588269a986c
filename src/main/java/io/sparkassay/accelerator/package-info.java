/** What every accelerator has in common. Each one is known in full by a package below this one. */
@NullMarked
package io.sparkassay.accelerator;

import org.jspecify.annotations.NullMarked;
