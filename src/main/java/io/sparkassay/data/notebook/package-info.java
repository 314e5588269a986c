/** Jupyter notebooks and Databricks exports, read as cells. */
@NullMarked
@API(status = API.Status.INTERNAL)
package io.sparkassay.data.notebook;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
