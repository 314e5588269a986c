package io.sparkassay.scenario.side;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Lets probes watch the work that other steps do. */
public final class Observers {
    private final List<Observer> observers = new ArrayList<>();

    /** Told before work starts. What it returns is run when the work ends, and must not throw. */
    @FunctionalInterface
    public interface Observer {
        Runnable begin(Side side, String text, boolean timed);
    }

    public void add(Observer observer) {
        observers.add(observer);
    }

    /** Start any stopwatch inside {@code work}: observers take time of their own. */
    public <T> T around(Side side, String text, boolean timed, Supplier<T> work) {
        side.session();
        List<Runnable> endings = observers.stream()
                .map(observer -> observer.begin(side, text, timed))
                .toList();
        try {
            return work.get();
        } finally {
            endings.forEach(Runnable::run);
        }
    }
}
