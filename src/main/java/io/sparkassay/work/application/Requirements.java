package io.sparkassay.work.application;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a project asks to have installed, without Spark itself, which is each side's own.
 *
 * @param options lines for pip that name no package, such as --index-url
 * @param packages lines for pip, one for each package
 * @param folders the project's own packages. pip would build in them, so they are imported from where they are
 */
record Requirements(Path file, List<String> options, List<String> packages, List<Path> folders) {
    static final List<String> FILES = List.of("requirements.txt", "pyproject.toml", "Pipfile");

    private static final Set<String> SPARKS_OWN =
            Set.of("pyspark", "py4j", "pyspark-client", "pyspark-connect", "databricks-connect");
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.-]*");
    private static final Pattern PINNED =
            Pattern.compile("([A-Za-z0-9][\\w.-]*(?:\\[[^]]*])?)\\s*\\(?[<>=!~][^;]*(;.*)?");
    private static final Pattern NAMES_A_PLACE =
            Pattern.compile("(--requirement|--constraint|--editable|--find-links|-[rcef])[\\s=]*(.+)");
    private static final Pattern VERSION_RANGE = Pattern.compile("([\\^~])\\s*(\\d+(?:\\.\\d+)*)");

    /** Python's own reader. Before 3.11 it is the copy that pip carries. */
    private static final String TOML_AS_JSON = """
            import json, sys
            if sys.version_info >= (3, 11):
                import tomllib
            else:
                from pip._vendor import tomli as tomllib
            print(json.dumps(tomllib.loads(open(sys.argv[1], encoding="utf-8-sig").read()), default=str))
            """;

    static Requirements read(Path file, PythonCommand python) {
        Requirements all = new Requirements(file, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        all.include(file, python, new HashSet<>());
        return all;
    }

    /** The line without its version. None for one that has no version, or that names an address or a hash. */
    static Optional<String> unpinned(String line) {
        return Optional.of(PINNED.matcher(line))
                .filter(pin -> pin.matches() && !line.contains("--hash"))
                .map(pin -> pin.group(1) + (pin.group(2) == null ? "" : pin.group(2)));
    }

    private void include(Path list, PythonCommand python, Set<Path> seen) {
        if (!seen.add(list.normalize())) {
            return;
        }
        if (list.endsWith("Pipfile") || list.endsWith("pyproject.toml")) {
            JsonNode toml = toml(list, python);
            List<String> lines = new ArrayList<>(toml.at("/project/dependencies")
                    .valueStream()
                    .map(JsonNode::asText)
                    .toList());
            for (JsonNode table : List.of(toml.at("/tool/poetry/dependencies"), toml.path("packages"))) {
                table.forEachEntry((name, wanted) -> ofTable(name, wanted).ifPresent(lines::add));
            }
            lines.forEach(line -> add(line, list, python, seen));
            return;
        }
        TextFile.read(list)
                .replaceAll("\\\\\\R", " ")
                .lines()
                .map(line -> line.replaceFirst("(^|\\s)#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .forEach(line -> add(line, list, python, seen));
    }

    private void add(String line, Path list, PythonCommand python, Set<Path> seen) {
        Matcher option = NAMES_A_PLACE.matcher(line);
        if (!option.matches()) {
            if (line.startsWith("-")) {
                options.add(line);
            } else {
                addPackage(line, list, python, seen);
            }
            return;
        }
        String place = option.group(2).strip();
        String absolute =
                place.contains("://") ? place : list.resolveSibling(place).toString();
        switch (option.group(1).replaceFirst("^-+", "").charAt(0)) {
            case 'e' -> addPackage(place, list, python, seen);
            case 'f' -> options.add("-f '" + absolute + "'");
            case 'c' -> options.add("-c '" + absolute + "'");
            default -> {
                if (place.contains("://")) {
                    options.add(line);
                } else {
                    include(Path.of(absolute), python, seen);
                }
            }
        }
    }

    private void addPackage(String line, Path list, PythonCommand python, Set<Path> seen) {
        String local = line.replaceFirst("^([\\w.\\[\\],-]+\\s*@\\s*)?file:(//)?", "")
                .replaceFirst("(\\[[^]]*])?(\\s*;.*|#.*)?$", "");
        Path place = list.resolveSibling(local).normalize();
        if (local.matches("\\..*|.*/.*|.*\\.(whl|zip|tar\\.gz)") && Files.exists(place)) {
            if (!Files.isDirectory(place)) {
                // The fragment makes a rebuilt archive another requirement, which is installed anew.
                packages.add(place.toUri() + "#built=" + place.toFile().lastModified());
                return;
            }
            folders.add(place);
            if (Files.isRegularFile(place.resolve("pyproject.toml"))) {
                include(place.resolve("pyproject.toml"), python, seen);
            }
            return;
        }
        Matcher name = NAME.matcher(line);
        if (!name.lookingAt()
                || !SPARKS_OWN.contains(name.group().toLowerCase(Locale.ROOT).replace('_', '-'))) {
            packages.add(line);
        }
    }

    /** An entry of Poetry's or Pipenv's table, as pip writes it. */
    private static Optional<String> ofTable(String name, JsonNode entry) {
        JsonNode wanted = entry.isArray() ? entry.path(0) : entry;
        if (name.equals("python") || wanted.path("optional").asBoolean()) {
            return Optional.empty();
        }
        if (wanted.has("path")) {
            return Optional.of("./" + wanted.path("path").asText());
        }
        if (wanted.has("git") || wanted.has("url") || wanted.has("file")) {
            String revision = List.of("rev", "ref", "tag", "branch").stream()
                    .filter(wanted::has)
                    .map(key -> "@" + wanted.path(key).asText())
                    .findFirst()
                    .orElse("");
            return Optional.of(name + " @ "
                    + (wanted.has("git")
                            ? "git+" + wanted.path("git").asText() + revision
                            : wanted.path(wanted.has("url") ? "url" : "file").asText()));
        }
        // The same name in the usual index may be a stranger's package.
        if (wanted.has("source") || !wanted.path("index").asText("pypi").equals("pypi")) {
            return Optional.empty();
        }
        String extras =
                wanted.path("extras").valueStream().map(JsonNode::asText).collect(Collectors.joining(","));
        return Optional.of(name
                + (extras.isEmpty() ? "" : "[" + extras + "]")
                + specifier((wanted.isTextual() ? wanted : wanted.path("version"))
                        .asText()
                        .strip())
                + (wanted.has("markers") ? "; " + wanted.path("markers").asText() : ""));
    }

    /** Poetry's ^1.2.3 keeps the first number that is not zero, and its ~1.2.3 keeps the first two. */
    private static String specifier(String version) {
        Matcher range = VERSION_RANGE.matcher(version);
        if (range.matches()) {
            List<String> numbers = List.of(range.group(2).split("\\."));
            long kept = range.group(1).equals("~")
                    ? 2
                    : numbers.stream().takeWhile("0"::equals).count() + 1;
            return ">=" + range.group(2) + ",==" + numbers.stream().limit(kept).collect(Collectors.joining(".")) + ".*";
        }
        return version.equals("*") ? "" : version.matches("\\d.*") ? "==" + version : version;
    }

    private static JsonNode toml(Path file, PythonCommand python) {
        PythonCommand.Answer read = python.evaluate(TOML_AS_JSON, file.toString());
        if (!read.succeeded()) {
            throw AssayException.badInput(file + " cannot be read as TOML: " + read.lastLine());
        }
        try {
            return new ObjectMapper().readTree(read.lastLine());
        } catch (JsonProcessingException e) {
            throw AssayException.infrastructure("Cannot read what Python made of " + file, e);
        }
    }
}
