/** Kafka and streaming queries. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work.stream;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
