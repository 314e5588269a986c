package io.sparkassay.runtime.server;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.NearMiss;
import io.sparkassay.config.Run;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.SettingScope;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.resolve.JarKeys;
import io.sparkassay.runtime.resolve.PluginSource;
import io.sparkassay.runtime.resolve.SparkDistribution;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The settings that an engine reads, learnt from its jars or, where it is someone else's server, by asking it. */
public final class RealKeys {
    private final Set<String> meant;
    private final Predicate<String> real;

    /** {@code meant} holds the keys that may be suggested for a typo. {@code real} also accepts the obscure ones. */
    private RealKeys(Set<String> meant, Predicate<String> real) {
        this.meant = meant;
        this.real = real;
    }

    public static RealKeys of(Run run, Engine engine) {
        List<Object> identity = List.of(engine.label(), engine.packages());
        return run.memo()
                .get(
                        RealKeys.class,
                        identity,
                        () -> SparkDistribution.naming(engine, () -> {
                            Target target = Target.of(run, engine).orElse(null);
                            if (target != null && target.isRemote()) {
                                return askedOf(RemoteServer.at(target));
                            }
                            return inJars(run, engine, Recipes.distribution(run, engine));
                        }));
    }

    public Set<String> names() {
        return Set.copyOf(meant);
    }

    public boolean has(String key) {
        return real.test(key);
    }

    /** The real key that this one is a typo for. Empty for a real key, and for a key of the user's own. */
    public Optional<String> meantBy(String key) {
        return meant.contains(key) ? Optional.empty() : NearMiss.of(key, meant).filter(nearest -> !has(key));
    }

    private static RealKeys inJars(Run run, Engine engine, SparkDistribution spark) {
        Accelerator accelerator = engine.accelerator();
        List<Path> own = spark.jars().stream()
                .filter(jar -> name(jar).startsWith("spark-"))
                .toList();
        List<Path> added = spark.jars().stream()
                .filter(jar -> !own.contains(jar) && name(jar).contains("spark") && !accelerator.ownsJar(name(jar)))
                .toList();
        Set<String> declared = new HashSet<>();
        Set<String> mentioned = new HashSet<>();
        for (List<Path> jars : List.of(own, added)) {
            JarKeys keys = JarKeys.of(jars, run.cache());
            declared.addAll(keys.declared());
            mentioned.addAll(keys.mentioned());
        }
        if (accelerator instanceof PluginSource plugin) {
            declared.addAll(plugin.keys(run.cache(), spark.jars()));
        }
        // Below a prefix where Spark declares nothing, such as spark.hadoop., any name goes.
        List<String> families = mentioned.stream()
                .filter(name -> name.endsWith(".") && declared.stream().noneMatch(key -> key.startsWith(name)))
                .toList();
        Set<String> meant = new HashSet<>(declared);
        // A constant of two words is as often the start of a key, or no setting at all.
        mentioned.stream().filter(name -> name.matches("spark(\\.[^.]+){2,}")).forEach(meant::add);
        return new RealKeys(
                meant,
                key -> meant.contains(key)
                        || mentioned.contains(key)
                        || families.stream().anyMatch(key::startsWith));
    }

    /** A server lists its public SQL settings, and knows the others when asked by name. */
    private static RealKeys askedOf(RemoteServer server) {
        Set<String> meant = new HashSet<>();
        try (Session session = Session.open(server, Session.HOUSEKEEPING)) {
            session.execute("SET -v").forEach(row -> meant.add(row.getString(0)));
        } catch (QueryError refused) {
            return new RealKeys(Set.of(), key -> false);
        }
        meant.removeIf(key -> !SettingScope.isSession(key));
        return new RealKeys(meant, key -> {
            try (Session session = Session.open(server, Session.HOUSEKEEPING)) {
                return session.call(
                                "reading " + key, () -> session.spark().conf().isModifiable(key))
                        || session.setting(key).isPresent();
            } catch (QueryError refused) {
                return false;
            }
        });
    }

    private static String name(Path jar) {
        return jar.getFileName().toString();
    }
}
