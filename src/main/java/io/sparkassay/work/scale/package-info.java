/** Generated customer records far larger than memory, and the three phases that scale and restore them. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work.scale;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
