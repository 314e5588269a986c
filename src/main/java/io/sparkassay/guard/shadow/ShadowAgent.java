package io.sparkassay.guard.shadow;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Puts a JVM in the shadow whose folder it is given, by changing classes as they load. Settings such as {@code fs.s3a.impl}
 * would not do: each names one scheme, and a job can set them again.
 */
public final class ShadowAgent implements ClassFileTransformer {

    private static final String OURS = "io/sparkassay/guard/shadow/";
    private static final String HADOOP = "org/apache/hadoop/fs/";
    private static final String SQL = "org/apache/spark/sql/";
    private static final String ICEBERG = "org/apache/iceberg/";

    /** The two places where Hadoop makes a file system, and those where Java changes a file. */
    private static final List<Detour> OF_FILES = List.of(
            new CallRedirect(
                    HADOOP + "FileSystem",
                    HADOOP + "FileSystem",
                    "createFileSystem",
                    OURS + "ShadowedHadoop",
                    "fileSystem"),
            new CallRedirect(
                    HADOOP + "AbstractFileSystem",
                    HADOOP + "AbstractFileSystem",
                    "createFileSystem",
                    OURS + "ShadowedHadoop",
                    "abstractFileSystem"),
            new EntryCall("java/io/(FileOutputStream|RandomAccessFile)", "open", Checkpoint.FILE),
            new EntryCall("java/io/File", "delete|mkdir|renameTo|createNewFile", Checkpoint.FILE),
            new EntryCall(
                    "sun/nio/fs/UnixFileSystemProvider",
                    "new\\w+Channel|implDelete|copy|move|create\\w+",
                    Checkpoint.FILE));

    private static final Detour OF_COMET = new CallRedirect(
            "org/apache/comet/",
            SQL + "execution/datasources/PartitionedFile",
            "filePath",
            OURS + "NativeReaders",
            "filePath");

    private static final List<Detour> OF_SERVICES = List.of(
            new EntryCall(
                    SQL + "hive/HiveExternalCatalog",
                    "(create|drop|alter|rename|load)(Database|Table\\w*|Partitions?|DynamicPartitions|Function)",
                    Checkpoint.METASTORE),
            new EntryCall(
                    ICEBERG + "(BaseMetastoreTableOperations|view/BaseViewOperations|rest/REST(Table|View)Operations)",
                    "commit",
                    Checkpoint.ICEBERG),
            new EntryCall(
                    ICEBERG + "(?!hadoop/|inmemory/|spark/|catalog/|rest/RESTSession)[\\w/]+/\\w+Catalog",
                    "(drop|rename|register)(Table|View)|(create|drop)Namespace|(set|remove)Properties",
                    Checkpoint.ICEBERG),
            new EntryCall(ICEBERG + "rest/RESTSessionCatalog\\$\\w*Builder", "create", Checkpoint.ICEBERG),
            new EntryCall(
                    SQL + "execution/datasources/jdbc/JdbcUtils\\$",
                    "(save|drop|truncate|create|rename|alter)Table|(create|drop)(Schema|Index)|executeStatement",
                    Checkpoint.JDBC),
            new EntryCall(
                    SQL + "kafka010/Kafka(Writer\\$|StreamingWrite|BatchWrite)",
                    "write|create\\w+WriterFactory",
                    Checkpoint.KAFKA));

    private final List<Detour> detours = Stream.of(OF_FILES, List.of(OF_COMET), OF_SERVICES)
            .flatMap(List::stream)
            .toList();
    private final Set<Detour> made = ConcurrentHashMap.newKeySet();

    private ShadowAgent() {}

    public static void premain(String folder, Instrumentation jvm)
            throws ClassNotFoundException, UnmodifiableClassException, IOException {
        System.setProperty(Layer.PROPERTY, folder);
        ShadowAgent agent = new ShadowAgent();
        agent.loadWhatLoadingNeeds(folder);
        jvm.addTransformer(agent, true);
        jvm.retransformClasses(
                FileOutputStream.class,
                RandomAccessFile.class,
                File.class,
                Class.forName("sun.nio.fs.UnixFileSystemProvider"));
        for (String caller : List.of("FileSystem", "FileSystem$Cache", "AbstractFileSystem")) {
            Class.forName("org.apache.hadoop.fs." + caller, false, ClassLoader.getSystemClassLoader());
        }
        // An error here ends the JVM before the job can write anything.
        if (!agent.made.containsAll(OF_FILES)) {
            throw new IllegalStateException("Spark Assay cannot put this version of Hadoop or Java in a shadow.");
        }
    }

    /** Loading a class opens files and calls the agent, so the classes that those take must be there first. */
    private void loadWhatLoadingNeeds(String folder) throws IOException {
        Checkpoint.FILE.accept(new Object[] {"open", this, folder, 0});
        Checkpoint.FILE.accept(new Object[] {"newByteChannel", this, Path.of(folder), Set.of()});
        try (InputStream in = Objects.requireNonNull(File.class.getResourceAsStream("File.class"))) {
            transform(null, "java/io/File", null, null, in.readAllBytes());
        }
        made.clear();
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> old,
            @Nullable ProtectionDomain domain,
            byte[] classFile) {
        if (name == null
                || !(name.startsWith("org/apache/")
                        || name.startsWith("java/io/")
                        || name.startsWith("sun/nio/fs/UnixFileSystemP"))) {
            return null;
        }
        try {
            byte[] changed = null;
            for (Detour detour : detours) {
                if (detour.concerns(name) && !name.contains("/shaded/")) {
                    changed = apply(detour, classFile).orElse(changed);
                }
            }
            return changed;
        } catch (IOException | RuntimeException e) {
            // The JVM would swallow the error and load the class as it is, free to change the user's data.
            System.err.println("Spark Assay cannot put " + name + " in a shadow: " + e);
            Runtime.getRuntime().halt(1);
            return null;
        }
    }

    private Optional<byte[]> apply(Detour detour, byte[] classFile) throws IOException {
        ClassReader reader = new ClassReader(classFile);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        AtomicBoolean changed = new AtomicBoolean();
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] errors) {
                        return detour.in(
                                new Detour.Method(name, descriptor, (access & Opcodes.ACC_STATIC) != 0),
                                super.visitMethod(access, name, descriptor, signature, errors),
                                () -> changed.set(true));
                    }
                },
                0);
        if (changed.get() && made.add(detour) && detour.equals(OF_COMET)) {
            Layer.ofThisJvm().mark(Mark.GUIDED, "");
        }
        return changed.get() ? Optional.of(writer.toByteArray()) : Optional.empty();
    }
}
