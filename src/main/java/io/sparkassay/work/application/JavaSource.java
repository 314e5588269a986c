package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Cache;
import io.sparkassay.config.Folders;
import io.sparkassay.config.TextFile;
import io.sparkassay.config.Unavailable;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** A job in one Java file, built into a jar against the Spark that will run it. */
final class JavaSource {
    private static final Pattern PACKAGE = Pattern.compile("(?m)^\\s*package\\s+([\\w.]+)\\s*;");

    private JavaSource() {}

    /** The jar, whose main class has the file's name. */
    static Path build(Cache cache, Path source, List<Path> classPath) {
        String text = TextFile.read(source);
        String name = source.getFileName().toString().replaceFirst("\\.java$", "");
        String mainClass = PACKAGE.matcher(text)
                        .results()
                        .findFirst()
                        .map(found -> found.group(1) + ".")
                        .orElse("")
                + name;
        return cache.entry("jobs", Cache.digest(name + text + classPath), folder -> {
                    Path classes = Files.createDirectory(folder.resolve("classes"));
                    compile(source, classPath, classes);
                    pack(classes, mainClass, folder.resolve(name + ".jar"));
                    Folders.delete(classes);
                })
                .resolve(name + ".jar");
    }

    private static void compile(Path source, List<Path> classPath, Path classes) {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw Unavailable.skip(
                    Unavailable.Want.SERVICE,
                    "This Java has no compiler for " + source + ". Use a JDK, or submit a jar.");
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String jars = classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        int status = compiler.run(
                null,
                errors,
                errors,
                "-cp",
                jars,
                "-d",
                classes.toString(),
                "-encoding",
                "UTF-8",
                "-proc:none",
                "-nowarn",
                "-Xmaxerrs",
                "5",
                "-source",
                "17",
                "-target",
                "17",
                source.toAbsolutePath().toString());
        if (status != 0) {
            throw AssayException.badInput(source + " does not compile:\n"
                    + errors.toString(StandardCharsets.UTF_8).strip());
        }
    }

    private static void pack(Path classes, String mainClass, Path file) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, mainClass);
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest);
                Stream<Path> tree = Files.walk(classes)) {
            for (Path each : tree.filter(Files::isRegularFile).toList()) {
                jar.putNextEntry(new JarEntry(classes.relativize(each).toString()));
                Files.copy(each, jar);
            }
        }
    }
}
