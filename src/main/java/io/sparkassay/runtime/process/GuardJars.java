package io.sparkassay.runtime.process;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import io.sparkassay.config.Cache;
import io.sparkassay.config.Resources;
import io.sparkassay.guard.Gate;
import io.sparkassay.guard.TableViews;
import io.sparkassay.guard.shadow.Shadow;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import net.bytebuddy.pool.TypePool;

/** The small jars that put the guard package into child JVMs. */
public final class GuardJars {
    static final String INTERCEPTOR = "io.sparkassay.guard.TokenInterceptor";

    public static final String TABLE_VIEWS = TableViews.class.getName() + "Provider";
    /** By name, since it needs Spark's libraries to load. */
    private static final String SHADOW_AGENT = Shadow.class.getPackageName() + ".ShadowAgent";

    private static final String EXTENSIONS = "org.apache.spark.sql.SparkSessionExtensionsProvider";

    private GuardJars() {}

    static Path leash(Cache cache) {
        byte[] leash = Resources.bytes("guard/Leash.class");
        return jar(cache, Arrays.toString(leash), () -> Map.of("io.sparkassay.guard.Leash", leash));
    }

    /**
     * The token check, generated against the gRPC that is shaded into the server.
     *
     * @param forceLoopback 3.5 has no setting for its address, so its gRPC builder is replaced by one that binds loopback
     */
    static Path gate(Cache cache, SparkDistribution spark, boolean forceLoopback) {
        byte[] gate = Resources.bytes("guard/Gate.class");
        return jar(cache, Arrays.toString(gate) + spark.connectJar().getFileName() + forceLoopback, () -> {
            Map<String, byte[]> classes = new HashMap<>(Map.of(Gate.class.getName(), gate));
            try (ClassFileLocator server = classesOf(spark)) {
                TypePool types = TypePool.Default.WithLazyResolution.of(server);
                for (DynamicType type : List.of(interceptor(types), deafListener(types))) {
                    classes.put(type.getTypeDescription().getName(), type.getBytes());
                }
                if (forceLoopback) {
                    DynamicType builder = loopbackBuilder(types, server);
                    classes.put(builder.getTypeDescription().getName(), builder.getBytes());
                }
            }
            return classes;
        });
    }

    /** What gives each session of an application the scenario's tables. Spark finds it as a service. */
    public static Path tableViews(Cache cache, SparkDistribution spark) {
        byte[] views = Resources.bytes("guard/TableViews.class");
        return cache.entry("guard", Cache.digest(Arrays.toString(views) + spark.home()), folder -> {
                    try (ClassFileLocator locator = classesOf(spark)) {
                        DynamicType provider = new ByteBuddy(ClassFileVersion.JAVA_V17)
                                .subclass(TypePool.Default.WithLazyResolution.of(locator)
                                        .describe(EXTENSIONS)
                                        .resolve())
                                .name(TABLE_VIEWS)
                                .method(named("apply"))
                                .intercept(MethodCall.invoke(TypeDescription.ForLoadedType.of(TableViews.class)
                                                .getDeclaredMethods()
                                                .filter(named("inject"))
                                                .getOnly())
                                        .withArgument(0)
                                        .withAssigner(Assigner.DEFAULT, Assigner.Typing.DYNAMIC))
                                .make();
                        String name = provider.getTypeDescription().getName();
                        writeEntries(
                                folder.resolve("guard.jar"),
                                Map.of(
                                        classFile(TableViews.class.getName()),
                                        views,
                                        classFile(name),
                                        provider.getBytes(),
                                        "META-INF/services/" + EXTENSIONS,
                                        name.getBytes(StandardCharsets.UTF_8)));
                    }
                })
                .resolve("guard.jar");
    }

    /** The Java agent that puts a JVM in a shadow. Beside it is the sitecustomize module that does so for Python. */
    static Path shadow(Cache cache) {
        Map<String, byte[]> entries = new TreeMap<>(Resources.classesIn("guard/shadow"));
        entries.put(
                JarFile.MANIFEST_NAME,
                ("Manifest-Version: 1.0\nCan-Retransform-Classes: true\nPremain-Class: " + SHADOW_AGENT + "\n")
                        .getBytes(StandardCharsets.UTF_8));
        byte[] python = Resources.bytes("runtime/sitecustomize.py");
        String identity = entries.values().stream().map(Arrays::toString).collect(Collectors.joining());
        return cache.entry("guard", Cache.digest(identity + Arrays.toString(python)), folder -> {
                    writeEntries(folder.resolve("guard.jar"), entries);
                    Files.write(folder.resolve("sitecustomize.py"), python);
                })
                .resolve("guard.jar");
    }

    /** Finds the classes of the JDK and of that Spark. */
    static ClassFileLocator classesOf(SparkDistribution spark) throws IOException {
        List<ClassFileLocator> sources = new ArrayList<>(List.of(ClassFileLocator.ForClassLoader.ofPlatformLoader()));
        for (Path jar : spark.jars()) {
            sources.add(ClassFileLocator.ForJarFile.of(jar.toFile()));
        }
        return new ClassFileLocator.Compound(sources);
    }

    private static DynamicType interceptor(TypePool types) {
        return new ByteBuddy(ClassFileVersion.JAVA_V17)
                .subclass(grpc(types, "ServerInterceptor"))
                .name(INTERCEPTOR)
                .method(named("interceptCall"))
                .intercept(MethodCall.invoke(gateMethod("intercept"))
                        .withAllArguments()
                        .withAssigner(Assigner.DEFAULT, Assigner.Typing.DYNAMIC))
                .make(types);
    }

    private static DynamicType deafListener(TypePool types) {
        return new ByteBuddy(ClassFileVersion.JAVA_V17)
                .subclass(grpc(types, "ServerCall$Listener"))
                .name(Gate.DEAF_LISTENER)
                .make(types);
    }

    private static DynamicType loopbackBuilder(TypePool types, ClassFileLocator server) {
        TypeDescription builder = grpc(types, "netty.NettyServerBuilder");
        MethodDescription forAddress = builder.getDeclaredMethods()
                .filter(named("forAddress").and(takesArguments(SocketAddress.class)))
                .getOnly();
        return new ByteBuddy()
                .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
                .redefine(builder, server)
                .method(named("forPort").and(takesArguments(int.class)))
                .intercept(MethodCall.invoke(forAddress)
                        .withMethodCall(
                                MethodCall.invoke(gateMethod("loopback")).withArgument(0)))
                .make(types);
    }

    private static TypeDescription grpc(TypePool types, String name) {
        return types.describe(Gate.GRPC + name).resolve();
    }

    private static MethodDescription gateMethod(String name) {
        return TypeDescription.ForLoadedType.of(Gate.class)
                .getDeclaredMethods()
                .filter(named(name))
                .getOnly();
    }

    static Path jar(Cache cache, String identity, Cache.Work<Map<String, byte[]>> classes) {
        return cache.entry("guard", Cache.digest(identity), folder -> write(folder.resolve("guard.jar"), classes.run()))
                .resolve("guard.jar");
    }

    private static void write(Path file, Map<String, byte[]> classes) throws IOException {
        writeEntries(
                file,
                classes.entrySet().stream()
                        .collect(Collectors.toMap(type -> classFile(type.getKey()), Map.Entry::getValue)));
    }

    private static String classFile(String className) {
        return className.replace('.', '/') + ".class";
    }

    private static void writeEntries(Path file, Map<String, byte[]> entries) throws IOException {
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                jar.putNextEntry(new JarEntry(entry.getKey()));
                jar.write(entry.getValue());
            }
        }
    }
}
