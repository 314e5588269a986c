package io.sparkassay.scenario;

import io.sparkassay.config.Run;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The objects of one scenario. Each is made when it is first needed, by its one public constructor, which says what it
 * needs in turn. Under JUnit, Cucumber's own container does this.
 */
public final class Parts {
    private final Map<Class<?>, Object> made = new HashMap<>();

    public Parts(Run run, Services services) {
        made.put(ScenarioState.class, new ScenarioState(run, services));
    }

    public ScenarioState state() {
        return get(ScenarioState.class);
    }

    public <T> T get(Class<T> type) {
        if (!made.containsKey(type)) {
            made.put(type, construct(type.getConstructors()[0]));
        }
        return type.cast(Objects.requireNonNull(made.get(type)));
    }

    private Object construct(Constructor<?> constructor) {
        try {
            return constructor.newInstance(Arrays.stream(constructor.getParameterTypes())
                    .map(this::get)
                    .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot make " + constructor.getDeclaringClass(), e);
        }
    }
}
