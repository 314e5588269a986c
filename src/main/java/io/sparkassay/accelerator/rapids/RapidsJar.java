package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.lint.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * Finds the plugin's keys in its byte code. Loading its classes instead would need a Spark that one of its shims
 * supports, and would show that one shim's keys.
 */
final class RapidsJar extends ClassVisitor {
    private static final Pattern KEY = Pattern.compile("spark\\.rapids\\.[\\w.-]*\\w");
    private static final Pattern FAMILY = Pattern.compile("spark\\.rapids\\.([\\w-]+\\.){2,}");

    /** The plugin still names this key, but only to log that it is ignored. */
    private static final String RETIRED = "spark.rapids.memory.gpu.pooling.enabled";

    /** Each replacement rule has a switch, named from its kind and its operator's class. */
    private static final Map<String, String> RULE_KINDS = Map.of(
            "ExprRule", "expression",
            "ExecRule", "exec",
            "ScanRule", "input",
            "PartRule", "partitioning",
            "DataWritingCommandRule", "output",
            "CreatableRelationProviderRule", "output",
            "RunnableCommandRule", "command");

    private static final Map<String, ValueType> BUILDER_TYPES = Map.of(
            "booleanConf", ValueType.BOOLEAN,
            "integerConf", ValueType.INTEGER,
            "longConf", ValueType.INTEGER,
            "doubleConf", ValueType.NUMBER,
            "bytesConf", ValueType.SIZE);

    private final Map<String, RapidsKeys.Key> keys = new HashMap<>();

    private RapidsJar() {
        super(Opcodes.ASM9);
    }

    static RapidsKeys read(Path jar) {
        Progress.say("Reading the list of keys in " + jar.getFileName());
        RapidsJar scan = new RapidsJar();
        Properties build = new Properties();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            Set<Long> seen = new HashSet<>();
            for (ZipEntry entry : Collections.list(zip.entries())) {
                boolean version = entry.getName().equals("rapids4spark-version-info.properties");
                // Most classes stand once for each shim, unchanged.
                if (version
                        || (entry.getName().endsWith(".class") && seen.add(entry.getSize() << 32 | entry.getCrc()))) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        if (version) {
                            build.load(in);
                        } else {
                            scan.take(in.readAllBytes());
                        }
                    }
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw AssayException.badInput(jar + " cannot be read as a jar: " + e.getMessage());
        }
        if (!scan.keys.containsKey("spark.rapids.sql.enabled")) {
            throw AssayException.badInput(
                    jar + " is not the RAPIDS plugin: it does not define spark.rapids.sql.enabled.");
        }
        return new RapidsKeys(("RAPIDS " + build.getProperty("version", "")).strip(), scan.keys.values());
    }

    private void take(byte[] classFile) {
        String constants = new String(classFile, StandardCharsets.ISO_8859_1);
        if (constants.contains(Rapids.PREFIX) || constants.contains("Rule;")) {
            new ClassReader(classFile).accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        }
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        return new Declarations();
    }

    /** Follows {@code conf("key").startupOnly().booleanConf.create...} and {@code exec[SortExec](...)}. */
    private final class Declarations extends MethodVisitor {
        private final Map<String, String> constants = new HashMap<>();
        private String lastText = "";
        private String lastClass = "";
        private RapidsKeys.@Nullable Key building;

        Declarations() {
            super(Opcodes.ASM9);
        }

        @Override
        public void visitLdcInsn(Object constant) {
            if (constant instanceof Type type) {
                lastClass = type.getClassName().replaceAll(".*[.$](?=.)", "");
            } else if (constant instanceof String text) {
                lastText = text;
                if ((KEY.matcher(text).matches() || FAMILY.matcher(text).matches()) && !text.equals(RETIRED)) {
                    keys.putIfAbsent(text, new RapidsKeys.Key(text, ValueType.TEXT, false));
                }
            }
        }

        /** A few keys are first put in a constant, which Scala reads back through a method of the same name. */
        @Override
        public void visitFieldInsn(int opcode, String owner, String field, String descriptor) {
            if ((opcode == Opcodes.PUTSTATIC || opcode == Opcodes.PUTFIELD)
                    && descriptor.equals("Ljava/lang/String;")) {
                constants.put(field, lastText);
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String method, String descriptor, boolean onInterface) {
            lastText = constants.getOrDefault(method, lastText);
            String kind =
                    RULE_KINDS.get(Type.getReturnType(descriptor).getClassName().replaceAll(".*\\.", ""));
            if (kind != null && descriptor.contains("ClassTag;)") && !lastClass.isEmpty()) {
                String name = Rapids.PREFIX + "sql." + kind + "." + lastClass;
                keys.put(name, new RapidsKeys.Key(name, ValueType.BOOLEAN, false));
            } else if (method.equals("conf") && KEY.matcher(lastText).matches()) {
                building = new RapidsKeys.Key(lastText, ValueType.TEXT, false);
            } else if (building != null && owner.endsWith("ConfBuilder")) {
                ValueType type = method.equals("toSequence")
                        ? ValueType.TEXT
                        : BUILDER_TYPES.getOrDefault(method, building.type());
                building = new RapidsKeys.Key(
                        building.name(), type, building.startUpOnly() || method.equals("startupOnly"));
                if (method.startsWith("create")) {
                    keys.put(building.name(), building);
                    building = null;
                }
            }
        }
    }
}
