/** Whether two runs printed the same, apart from what no two runs share. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.compare.text;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
