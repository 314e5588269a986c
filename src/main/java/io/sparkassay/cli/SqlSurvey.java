package io.sparkassay.cli;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.data.notebook.Widget;
import io.sparkassay.work.Scripts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a team's SQL files need from outside, as far as their text tells. */
final class SqlSurvey {
    private final List<SqlFiles.SqlFile> schemas = new ArrayList<>();
    private final List<String> unreadable = new ArrayList<>();
    private final Set<String> variables = new TreeSet<>();
    private final Set<String> read = new TreeSet<>();
    private final Set<String> declared = new HashSet<>();
    private final Set<String> made = new HashSet<>();

    SqlSurvey(List<SqlFiles.SqlFile> files) {
        for (SqlFiles.SqlFile file : files) {
            try {
                add(file, file.runnable(), files.size() > 1);
            } catch (AssayException e) {
                unreadable.add(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Files that only declare tables and views. */
    List<SqlFiles.SqlFile> schemas() {
        return buildOnEachOther() ? List.of() : schemas;
    }

    List<String> unreadable() {
        return unreadable;
    }

    Set<String> variables() {
        return variables;
    }

    List<String> missingTables() {
        return read.stream()
                .filter(table -> !declared.contains(table) && !made.contains(table))
                .toList();
    }

    boolean buildOnEachOther() {
        return !Collections.disjoint(read, made);
    }

    private void add(SqlFiles.SqlFile file, List<Statement> statements, boolean amongOthers) {
        Set<String> own = new HashSet<>();
        Set<String> set = new HashSet<>(Set.of("workspace", "output"));
        for (Statement statement : statements) {
            if (Widget.declaredBy(statement).isPresent()) {
                set.add(Widget.declaredBy(statement).get().name());
                continue;
            }
            Stream<String> filled = statement.startsWith("INSERT", "MERGE", "UPDATE", "DELETE")
                    ? statement.targets().stream()
                    : Stream.empty();
            Stream.concat(statement.sources().stream().filter(name -> !name.contains("/")), filled)
                    .map(SqlSurvey::plain)
                    .filter(name -> !own.contains(name))
                    .forEach(read::add);
            if (statement.startsWith("CREATE", "REPLACE", "CACHE")) {
                statement.targets().forEach(target -> own.add(plain(target)));
            }
            Stream.concat(statement.variables().stream(), statement.parameters().stream())
                    .map(name -> name.replaceFirst("^hive(var|conf):", ""))
                    .filter(name -> !set.contains(name) && !name.contains(":"))
                    .forEach(variables::add);
            statement.assignment().ifPresent(assignment -> set.add(assignment.key()));
        }
        boolean isSchema = amongOthers && !own.isEmpty() && statements.stream().noneMatch(Scripts::handlesData);
        (isSchema ? declared : made).addAll(own);
        if (isSchema) {
            schemas.add(file);
        }
    }

    private static String plain(String name) {
        return name.replace("`", "").toLowerCase(Locale.ROOT);
    }
}
