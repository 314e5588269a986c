package io.sparkassay.guard.shadow;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call that is about to run. Its types are Spark's or a connector's, which we know only by the names of their methods. */
record Call(String method, Object receiver, List<@Nullable Object> arguments) {

    /** What the first argument that has such a getter gives. */
    Optional<Object> ofAnArgument(String getter) {
        for (Object argument : arguments) {
            Optional<Object> value = argument == null ? Optional.empty() : ask(argument, getter);
            if (value.isPresent()) {
                return value;
            }
        }
        return Optional.empty();
    }

    /** Empty if it has no such public method, or that gives null. */
    static Optional<Object> ask(Object whom, String name, Object... arguments) {
        Optional<Method> method = Stream.of(whom.getClass().getMethods())
                .filter(each -> each.getName().equals(name) && each.getParameterCount() == arguments.length)
                .findFirst();
        if (method.isEmpty()) {
            return Optional.empty();
        }
        try {
            method.get().trySetAccessible();
            return Optional.ofNullable(method.get().invoke(whom, arguments));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Spark Assay cannot tell what this would change, so it is not done.", e);
        }
    }
}
