/** All that is known of Apache DataFusion Comet. */
@NullMarked
package io.sparkassay.accelerator.comet;

import org.jspecify.annotations.NullMarked;
