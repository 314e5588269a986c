package io.sparkassay.guard.shadow;

/**
 * What is known of a file or a folder.
 *
 * @param modified in milliseconds since 1970
 * @param blockSize 0 if its file system has none
 * @param permissions as rwxr-xr-x
 */
record Entry(
        boolean isFolder, long length, long modified, long blockSize, String permissions, String owner, String group) {}
