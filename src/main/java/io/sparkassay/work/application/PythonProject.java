package io.sparkassay.work.application;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The project that a Python script is part of.
 *
 * @param folders the script's own, and then each one above it up to the top of the project
 */
record PythonProject(List<Path> folders) {
    private static final List<String> AT_THE_TOP = List.of(".git", "pyproject.toml", "setup.py");

    /** The top is the working directory. For a script outside that, it is the script's repository or else its folder. */
    static PythonProject of(Path script, Path workingDirectory) {
        Path folder = workingDirectory.resolve(script).resolveSibling(".").normalize();
        List<Path> upwards =
                Stream.iterate(folder, each -> each != null, Path::getParent).toList();
        Path top = folder.startsWith(workingDirectory)
                ? workingDirectory
                : upwards.stream()
                        .filter(each -> AT_THE_TOP.stream().anyMatch(name -> Files.exists(each.resolve(name))))
                        .findFirst()
                        .orElse(folder);
        return new PythonProject(upwards.subList(0, upwards.indexOf(top) + 1));
    }

    /** Where its modules are imported from. A package above the script is left out, since its modules may hide Python's own. */
    List<Path> importPath() {
        return folders.stream()
                .filter(folder -> folder.equals(folders.get(0)) || !Files.exists(folder.resolve("__init__.py")))
                .flatMap(folder -> Stream.of(folder, folder.resolve("src")))
                .filter(Files::isDirectory)
                .filter(folder -> !folder.endsWith("src")
                        || folder.equals(folders.get(0))
                        || !Files.exists(folder.resolve("__init__.py")))
                .distinct()
                .toList();
    }

    /** The name by which the script is imported: from above its outermost package, or else from the top. */
    String moduleOf(Path script) {
        long packages = folders.stream()
                .takeWhile(folder -> Files.exists(folder.resolve("__init__.py")))
                .count();
        Path root = folders.get(packages == 0 ? folders.size() - 1 : Math.min((int) packages, folders.size() - 1));
        return root.relativize(folders.get(0))
                .resolve(script.getFileName())
                .toString()
                .replaceFirst("\\.py$", "")
                .replace(File.separatorChar, '.');
    }

    /** Those of the nearest file that lists any. */
    Optional<Requirements> requirements(PythonCommand python) {
        return folders.stream()
                .flatMap(folder -> Requirements.FILES.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .map(file -> Requirements.read(file, python))
                .filter(listed ->
                        !listed.packages().isEmpty() || !listed.folders().isEmpty())
                .findFirst();
    }
}
