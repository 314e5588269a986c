/** Shows how two results differ. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.compare.explain;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
