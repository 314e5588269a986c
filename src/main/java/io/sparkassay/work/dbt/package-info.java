/** A dbt project, read from its manifest as the statements that build and test it. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work.dbt;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
