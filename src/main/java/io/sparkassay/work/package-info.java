/** What a side runs, and the one record that every kind of work leaves. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.work;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
