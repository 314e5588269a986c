package io.sparkassay.runtime.resolve;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * The setting names in a jar's byte code. Reading constants finds the internal, legacy and deprecated keys too, which
 * no server lists.
 *
 * @param declared those that are given to one of Spark's builders of settings
 * @param mentioned every constant that looks like a key; one that ends in a dot is a prefix
 */
public record JarKeys(Set<String> declared, Set<String> mentioned) {
    private static final int FORMAT = 1;
    private static final Pattern KEY = Pattern.compile("spark\\.[\\w.-]+");
    /** Stands for a value in the recipe of a string concatenation. */
    private static final String HOLE = "\u0001";

    /** Reading Spark's jars takes seconds, so their keys are kept in the cache. */
    public static JarKeys of(List<Path> jars, Cache cache) {
        String identity = FORMAT
                + jars.stream().map(jar -> jar + " " + jar.toFile().length()).collect(Collectors.joining());
        Path entry = cache.entry("keys", "spark-" + Cache.digest(identity), folder -> {
            JarKeys keys = new JarKeys(new TreeSet<>(), new TreeSet<>());
            for (Path jar : jars) {
                keys.read(jar);
            }
            Files.write(folder.resolve("declared"), keys.declared);
            Files.write(folder.resolve("mentioned"), keys.mentioned);
        });
        try {
            return new JarKeys(
                    Set.copyOf(Files.readAllLines(entry.resolve("declared"))),
                    Set.copyOf(Files.readAllLines(entry.resolve("mentioned"))));
        } catch (IOException e) {
            throw AssayException.infrastructure("The cached list of Spark's keys is damaged. Delete " + entry, e);
        }
    }

    private void read(Path jar) throws IOException {
        ClassVisitor visitor = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
                return new Constants();
            }
        };
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                // Shaded libraries are most of the bytes, and versioned classes may be newer than we can read.
                if (entry.getName().matches("(?!org/sparkproject/|META-INF/).*\\.class")) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        byte[] bytes = in.readAllBytes();
                        if (new String(bytes, StandardCharsets.ISO_8859_1).contains("spark.")) {
                            new ClassReader(bytes).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
                        }
                    }
                }
            }
        }
    }

    private final class Constants extends MethodVisitor {
        private @Nullable String last;

        Constants() {
            super(Opcodes.ASM9);
        }

        @Override
        public void visitLdcInsn(Object constant) {
            last = constant instanceof String text && KEY.matcher(text).matches() ? text : null;
            if (last != null) {
                mentioned.add(last);
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... arguments) {
            if (arguments.length > 0 && arguments[0] instanceof String recipe && recipe.contains("." + HOLE)) {
                visitLdcInsn(recipe.substring(0, recipe.indexOf(HOLE)));
            }
            last = null;
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String method, String type, boolean onInterface) {
            if (last != null && (type.endsWith("/ConfigBuilder;") || owner.endsWith("/ConfigBuilder"))) {
                declared.add(last);
            }
            last = null;
        }
    }
}
