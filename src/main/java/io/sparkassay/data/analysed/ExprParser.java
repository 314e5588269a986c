package io.sparkassay.data.analysed;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the expressions on one line of a plan. What it cannot read costs only that one expression. */
final class ExprParser {
    private static final String OPERATORS = "AND|OR|<=>|<=|>=|=|<|>|LIKE|IN|div|<<|>>>|>>|[-+*/%&|^]";
    private static final Pattern OPERATOR = Pattern.compile(" (" + OPERATORS + ") ");
    private static final Pattern ENDS_A_LITERAL =
            Pattern.compile("[,)\\]]|$| (" + OPERATORS + "|THEN|ELSE|WHEN|AS|as|else|ESCAPE|ASC|DESC) | END\\b");
    private static final Pattern ID = Pattern.compile("#(\\d+)L?");
    private static final Pattern PLAIN_COLUMN = Pattern.compile("((?:lambda )?[\\p{L}\\w]+)#(\\d+)L?");
    private static final Pattern SUBQUERY = Pattern.compile("(scalar-subquery|exists|list)#(\\d+) \\[[^]]*]");
    private static final Pattern ALIAS = Pattern.compile(" AS (.*?)#(\\d+)L?(?=[,\\])]|$)");
    private static final Pattern CAST = Pattern.compile("(try_|ansi_)?cast\\(");
    private static final Pattern FUNCTION = Pattern.compile("([A-Za-z_][\\w.$]*)\\((distinct )?");
    private static final Pattern FIELD = Pattern.compile("\\.([\\p{L}\\w]+)");
    private static final Pattern IGNORED =
            Pattern.compile(" (ASC|DESC) NULLS (FIRST|LAST)| (ignore|respect) nulls|: boolean$");
    private static final int COMPARISON = 2;

    private final String line;
    private final Map<String, String> names;
    private final List<String> literals;
    private int at;

    private static final class Unreadable extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** @param names the names of columns by id, to which this adds those that the line defines */
    ExprParser(String line, Map<String, String> names, List<String> literals) {
        this.line = line;
        this.names = names;
        this.literals = literals;
    }

    List<Expr> items() {
        List<Expr> items = new ArrayList<>();
        do {
            items.add(item());
        } while (take(", "));
        if (at < line.length()) {
            items.add(unread(at, line.length()));
        }
        return items;
    }

    private Expr item() {
        int start = at;
        if (take("[")) {
            List<Expr> members = new ArrayList<>();
            while (at < line.length() && !take("]")) {
                members.add(item());
                take(", ");
            }
            return new Expr(Expr.LIST, "", members);
        }
        try {
            Expr read = expression(0);
            Expr named = take(ALIAS).map(alias -> aliased(read, alias)).orElse(read);
            if (at == start || (at < line.length() && !line.startsWith(", ", at) && !line.startsWith("]", at))) {
                throw new Unreadable();
            }
            return named;
        } catch (Unreadable e) {
            Matcher alias = ALIAS.matcher(line);
            boolean named = alias.find(start);
            at = named ? alias.end() : line.length();
            return named ? aliased(unread(start, alias.start()), alias) : unread(start, at);
        }
    }

    private Expr aliased(Expr value, MatchResult alias) {
        names.put(alias.group(2), alias.group(1));
        return new Expr(Expr.ALIAS, alias.group(2), List.of(value));
    }

    private Expr unread(int start, int end) {
        String text = line.substring(start, end);
        return new Expr(
                Expr.UNREAD,
                text,
                ID.matcher(text)
                        .results()
                        .map(id -> Expr.leaf(Expr.COLUMN, id.group(1)))
                        .toList());
    }

    private Expr expression(int least) {
        int start = at;
        Expr left = take("NOT ") ? call("not", start, List.of(expression(COMPARISON))) : operand();
        for (Optional<MatchResult> next = peek(OPERATOR); next.isPresent(); next = peek(OPERATOR)) {
            String op = next.get().group(1).toLowerCase(Locale.ROOT);
            int rank = rankOf(op);
            if (rank < least) {
                break;
            }
            at = next.get().end();
            List<Expr> args = new ArrayList<>(List.of(left));
            if (op.equals("in")) {
                expect("(");
                args.addAll(arguments(","));
            } else {
                args.add(expression(rank + 1));
            }
            left = call(op, start, args);
        }
        return left;
    }

    private static int rankOf(String op) {
        return switch (op) {
            case "or" -> 0;
            case "and" -> 1;
            case "=", "<=>", "<", "<=", ">", ">=", "like", "in" -> COMPARISON;
            default -> COMPARISON + 1;
        };
    }

    private Expr operand() {
        int start = at;
        Expr value = primary();
        while (!value.is(Expr.LITERAL)) {
            Optional<MatchResult> field = take(FIELD);
            if (field.isPresent()) {
                value = call(
                        "element",
                        start,
                        List.of(value, Expr.leaf(Expr.LITERAL, field.get().group(1))));
            } else if (take("[")) {
                Expr index = expression(0);
                expect("]");
                value = call("element", start, List.of(value, index));
            } else if (take(" FILTER (WHERE ")) {
                Expr condition = expression(0);
                expect(")");
                value = call("filtered", start, List.of(value, condition));
            } else if (take(" windowspecdefinition(")) {
                arguments(", ");
            } else if (take(IGNORED).isEmpty()) {
                break;
            }
        }
        return value;
    }

    private Expr primary() {
        int start = at;
        Optional<Expr> simple = take(SUBQUERY)
                .map(found -> Expr.leaf(found.group(1).equals("exists") ? Expr.EXISTS : Expr.SUBQUERY, found.group(2)))
                .or(this::column)
                .or(this::knownLiteral);
        if (simple.isPresent()) {
            return simple.get();
        }
        if (take("(")) {
            Expr inner = expression(0);
            expect(")");
            return inner;
        }
        if (line.startsWith("CASE WHEN ", at) || line.startsWith("if (", at)) {
            return branches();
        }
        Optional<MatchResult> cast = take(CAST);
        if (cast.isPresent()) {
            Expr value = expression(0);
            expect(" as ");
            Expr type = Expr.leaf(Expr.LITERAL, balanced(Pattern.compile("\\)")));
            expect(")");
            return call("try_".equals(cast.get().group(1)) ? "try_cast" : "cast", start, List.of(value, type));
        }
        Optional<MatchResult> function = take(FUNCTION);
        if (function.isPresent()) {
            String name = function.get().group(1).toLowerCase(Locale.ROOT);
            List<Expr> args = arguments(", ");
            // Spark wraps these around an option of a function, and around a column of an enclosing query.
            return (name.equals("some") && line.charAt(start) == 'S') || name.equals("outer")
                    ? args.stream().findFirst().orElse(Expr.leaf(Expr.LITERAL, ""))
                    : call(function.get().group(2) == null ? name : name + " distinct", start, args);
        }
        if (peek(Pattern.compile("-[^\\d,) ]")).isPresent() && take("-")) {
            return call("negative", start, List.of(operand()));
        }
        String text = balanced(ENDS_A_LITERAL);
        if (ID.matcher(text).find()) {
            return unread(start, at);
        }
        return Expr.leaf(text.equals("null") ? Expr.NULL : Expr.LITERAL, text.replace(AnalysedPlan.BREAK, '\n'));
    }

    /** Conditions and values by turns, and then the value where none holds. */
    private Expr branches() {
        int start = at;
        List<Expr> args = new ArrayList<>();
        if (take("if (")) {
            args.add(expression(0));
            expect(") ");
            args.add(expression(0));
            expect(" else ");
            args.add(expression(COMPARISON + 1));
            return call("case", start, args);
        }
        expect("CASE");
        while (take(" WHEN ")) {
            args.add(expression(0));
            expect(" THEN ");
            args.add(expression(0));
        }
        args.add(take(" ELSE ") ? expression(0) : Expr.leaf(Expr.NULL, "null"));
        expect(" END");
        return call("case", start, args);
    }

    private Optional<Expr> column() {
        Matcher id = ID.matcher(line);
        if (id.find(at)) {
            String name = names.get(id.group(1));
            if (name != null
                    && id.start() == at + name.length()
                    && line.regionMatches(true, at, name, 0, name.length())) {
                at = id.end();
                return Optional.of(Expr.leaf(Expr.COLUMN, id.group(1)));
            }
        }
        return take(PLAIN_COLUMN).map(plain -> {
            names.putIfAbsent(plain.group(2), plain.group(1));
            return Expr.leaf(Expr.COLUMN, plain.group(2));
        });
    }

    private Optional<Expr> knownLiteral() {
        for (String literal : literals) {
            if (line.startsWith(literal, at)
                    && ENDS_A_LITERAL
                            .matcher(line)
                            .region(at + literal.length(), line.length())
                            .lookingAt()) {
                at += literal.length();
                return Optional.of(Expr.leaf(Expr.LITERAL, literal.replace(AnalysedPlan.BREAK, '\n')));
            }
        }
        return Optional.empty();
    }

    /** Up to and including the closing parenthesis. */
    private List<Expr> arguments(String separator) {
        List<Expr> args = new ArrayList<>();
        if (!take(")")) {
            do {
                args.add(expression(0));
                take(ALIAS);
            } while (take(separator) || take(","));
            expect(")");
        }
        return args;
    }

    /** The text up to an ending that stands in no brackets of its own. */
    private String balanced(Pattern ending) {
        int start = at;
        int depth = 0;
        while (at < line.length() && (depth > 0 || peek(ending).isEmpty())) {
            char next = line.charAt(at++);
            depth += next == '(' || next == '[' ? 1 : next == ')' || next == ']' ? -1 : 0;
        }
        return line.substring(start, at);
    }

    private Expr call(String op, int start, List<Expr> args) {
        return new Expr(op, line.substring(start, at), args);
    }

    private Optional<MatchResult> peek(Pattern pattern) {
        Matcher matcher = pattern.matcher(line).region(at, line.length());
        return matcher.lookingAt() ? Optional.of(matcher) : Optional.empty();
    }

    private Optional<MatchResult> take(Pattern pattern) {
        Optional<MatchResult> found = peek(pattern);
        found.ifPresent(match -> at = match.end());
        return found;
    }

    private boolean take(String text) {
        boolean there = line.startsWith(text, at);
        at += there ? text.length() : 0;
        return there;
    }

    private void expect(String text) {
        if (!take(text)) {
            throw new Unreadable();
        }
    }
}
