package io.sparkassay.guard.shadow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Puts a JVM in the shadow whose folder it is given. It redirects the two places where Hadoop makes a file system.
 * Settings such as {@code fs.s3a.impl} would not do: each names one scheme, and a job can set them again.
 */
public final class ShadowAgent implements ClassFileTransformer {
    static final String FOLDER = "sparkassay.shadow";

    private static final String HADOOP = "org.apache.hadoop.fs.";
    private static final String OURS = "io/sparkassay/guard/shadow/ShadowedHadoop";
    private static final List<CallRedirect> REDIRECTS = List.of(
            new CallRedirect("org/apache/hadoop/fs/FileSystem", "createFileSystem", OURS, "fileSystem"),
            new CallRedirect(
                    "org/apache/hadoop/fs/AbstractFileSystem", "createFileSystem", OURS, "abstractFileSystem"));

    private final Set<CallRedirect> made = new HashSet<>();

    private ShadowAgent() {}

    public static void premain(String folder, Instrumentation jvm) throws ClassNotFoundException {
        System.setProperty(FOLDER, folder);
        ShadowAgent agent = new ShadowAgent();
        jvm.addTransformer(agent);
        for (String caller : List.of("FileSystem", "FileSystem$Cache", "AbstractFileSystem")) {
            Class.forName(HADOOP + caller, false, ClassLoader.getSystemClassLoader());
        }
        jvm.removeTransformer(agent);
        // An error here ends the JVM before the job can write anything.
        if (agent.made.size() < REDIRECTS.size()) {
            throw new IllegalStateException("Spark Assay cannot put this version of Hadoop in a shadow.");
        }
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] classFile) {
        byte[] result = classFile;
        for (CallRedirect redirect : REDIRECTS) {
            if (name != null && name.startsWith(redirect.owner())) {
                try {
                    result = redirect.apply(classFile);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                if (result != classFile) {
                    made.add(redirect);
                }
            }
        }
        return result;
    }
}
