/** Compares results that are too large to fetch, by hashes, buckets and sorted passes. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.compare.large;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
