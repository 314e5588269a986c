package io.sparkassay.steps;

import io.cucumber.core.resource.ClasspathScanner;
import io.cucumber.cucumberexpressions.Expression;
import io.cucumber.cucumberexpressions.ExpressionFactory;
import io.cucumber.cucumberexpressions.ParameterTypeRegistry;
import io.cucumber.java.ParameterType;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Our own steps, known by their text. Cucumber tells a hook what a step says, and not whose it is. */
public final class Definitions {
    private static final Map<Method, Expression> ALL = load();

    private Definitions() {}

    public static Set<Method> methods() {
        return ALL.keySet();
    }

    public static Optional<Method> of(String text) {
        return ALL.entrySet().stream()
                .filter(step -> step.getValue().getRegexp().matcher(text).matches())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private static Map<Method, Expression> load() {
        ParameterTypeRegistry types = new ParameterTypeRegistry(Locale.ENGLISH);
        for (Method word : StepWords.class.getMethods()) {
            ParameterType type = word.getAnnotation(ParameterType.class);
            if (type != null) {
                types.defineParameterType(new io.cucumber.cucumberexpressions.ParameterType<>(
                        word.getName(), type.value(), String.class, (String text) -> text));
            }
        }
        ExpressionFactory expressions = new ExpressionFactory(types);
        Map<Method, Expression> all = new LinkedHashMap<>();
        for (Class<?> glue : new ClasspathScanner(Example.class::getClassLoader)
                .scanForClassesInPackage(Example.class.getPackageName())) {
            for (Method method : glue.getName().endsWith("Steps") ? glue.getMethods() : new Method[0]) {
                Optional.ofNullable(method.getAnnotation(Given.class))
                        .map(Given::value)
                        .or(() -> Optional.ofNullable(method.getAnnotation(When.class))
                                .map(When::value))
                        .or(() -> Optional.ofNullable(method.getAnnotation(Then.class))
                                .map(Then::value))
                        .ifPresent(pattern -> all.put(method, expressions.createExpression(pattern)));
            }
        }
        return Collections.unmodifiableMap(all);
    }
}
