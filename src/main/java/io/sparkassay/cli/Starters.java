package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A feature for each piece of work that {@code init --from} finds.
 *
 * @param features by their files, from the project's folder
 * @param passedOver a sentence about each file or folder that got no feature
 * @param inPython whether any of the work is a script, a notebook or a dbt project
 */
record Starters(Map<String, Starter> features, List<String> passedOver, boolean inPython) {
    private static final String ONLY = "features/ours.feature";

    static Starters of(List<Path> from, Path project) {
        Path top = from.get(0);
        if (from.size() == 2 || !Files.isDirectory(top)) {
            return new Starters(Map.of(ONLY, Starter.of(from, project)), List.of(), Starter.isPython(top));
        }
        Repository repository = new Repository(top);
        Map<Path, Starter> found = new LinkedHashMap<>();
        repository.dbtProjects().forEach(folder -> found.put(folder, Starter.ofDbt(folder, project)));
        repository.jobs().forEach(job -> found.put(job, Starter.ofPython(job, repository.codeOf(job), top, project)));
        if (found.isEmpty()) {
            return new Starters(Map.of(ONLY, ofSql(top, repository, project)), List.of(), false);
        }
        List<String> passedOver = new ArrayList<>(repository.unreadable());
        String code = repository.jobs().stream().map(repository::codeOf).collect(Collectors.joining("\n"));
        Map<Path, List<Path>> folders = repository.sql().stream()
                .collect(Collectors.groupingBy(
                        file -> file.resolveSibling(".").normalize(), TreeMap::new, Collectors.toList()));
        folders.forEach((folder, files) -> {
            String none = "The SQL files in " + folder + " have no feature, because ";
            if (repository.dbtProjects().stream().anyMatch(dbt -> dbt.startsWith(folder))) {
                passedOver.add(none + "that folder also holds a dbt project.");
            } else if (files.stream().allMatch(file -> code.contains(String.valueOf(file.getFileName())))) {
                passedOver.add(none + "a job reads them.");
            } else if (found.keySet().stream().noneMatch(folder::startsWith)) {
                found.put(folder, Starter.ofSql(folder, project));
            }
        });
        Map<String, Starter> features = new LinkedHashMap<>();
        found.forEach((work, starter) -> features.put(found.size() == 1 ? ONLY : fileFor(work, features), starter));
        return new Starters(features, passedOver, true);
    }

    private static Starter ofSql(Path top, Repository repository, Path project) {
        try {
            return Starter.ofSql(top, project);
        } catch (AssayException noSql) {
            throw AssayException.badInput("No dbt project, notebook, PySpark script or SQL was found in " + top
                    + ". Name a job's own file. " + String.join(" ", repository.unreadable()));
        }
    }

    private static String fileFor(Path work, Map<String, Starter> taken) {
        String name =
                String.valueOf(work.getFileName()).replaceFirst("\\.\\w+$", "").replaceAll("[^\\p{L}\\d_.-]+", "-");
        String file = "features/" + name + ".feature";
        for (int number = 2; taken.containsKey(file); number++) {
            file = "features/" + name + "-" + number + ".feature";
        }
        return file;
    }
}
