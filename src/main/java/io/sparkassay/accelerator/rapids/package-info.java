/** All that is known of the RAPIDS Accelerator for Apache Spark. */
@NullMarked
package io.sparkassay.accelerator.rapids;

import org.jspecify.annotations.NullMarked;
