package io.sparkassay.cli;

import io.cucumber.core.backend.ObjectFactory;
import io.sparkassay.scenario.ScenarioState;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Makes each scenario's state from a run that is handed in, and gives it to the classes of steps. */
final class GlueFactory implements ObjectFactory {
    private final Supplier<ScenarioState> states;
    private final Map<Class<?>, Object> made = new HashMap<>();

    GlueFactory(Supplier<ScenarioState> states) {
        this.states = states;
    }

    @Override
    public boolean addClass(Class<?> glue) {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
        made.clear();
    }

    @Override
    public <T> T getInstance(Class<T> type) {
        if (!made.containsKey(type)) {
            made.put(type, type == ScenarioState.class ? states.get() : construct(type.getConstructors()[0]));
        }
        return type.cast(Objects.requireNonNull(made.get(type)));
    }

    private Object construct(Constructor<?> constructor) {
        try {
            return constructor.newInstance(Arrays.stream(constructor.getParameterTypes())
                    .map(this::getInstance)
                    .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot make " + constructor.getDeclaringClass(), e);
        }
    }
}
