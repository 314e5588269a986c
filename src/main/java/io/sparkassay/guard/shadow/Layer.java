package io.sparkassay.guard.shadow;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A shadow as it lies on disk: a tree with a folder for each store, and a {@link Ledger}. In the tree, a file is the
 * side's own, a link stands for a real file or folder, and a folder shows the real one's entries beside its own.
 * Whatever reads the ledger or the tree needs the lock.
 */
final class Layer {
    /** Holds the folder of the shadow that a JVM is in. */
    static final String PROPERTY = "sparkassay.shadow";

    /** The system gives a file's lock to a whole process, so its threads take turns first. */
    private static final ReentrantLock TURN = new ReentrantLock();

    private static final Map<String, Layer> OF_AGENTS = new ConcurrentHashMap<>();
    private static final long RETRY_NANOS = 200_000;
    private static final String LOCAL = "file";
    private static final String REMOTE_LINK = "assay-real-";

    private final Path folder;
    private final Path tree;
    private final Ledger ledger;
    private final Map<String, Pattern> patterns = new HashMap<>();

    interface Work<T> {
        T run() throws IOException;
    }

    /**
     * Where the bytes of an address are.
     *
     * @param isOwn they are in the tree or in a scratch folder, and may be changed
     */
    record Source(Address address, boolean isOwn) {}

    Layer(Path folder) {
        this.folder = folder;
        this.tree = folder.resolve("files");
        this.ledger = new Ledger(folder.resolve("ledger"));
    }

    /** The shadow that the agent has put this JVM in. */
    static Layer ofThisJvm() {
        return OF_AGENTS.computeIfAbsent(System.getProperty(PROPERTY), folder -> new Layer(Path.of(folder)));
    }

    static boolean isInUseByThisThread() {
        return TURN.isHeldByCurrentThread();
    }

    /** Whether it is in this folder or in one beside it, such as Spark's own. Unlike {@link #isScratch}, this needs no lock. */
    boolean isAmongWorkFolders(Path path) {
        return path.startsWith(Objects.requireNonNull(folder.getParent()));
    }

    void mark(Mark mark, String text) throws IOException {
        locked(() -> {
            if (!ledger.marked(mark).contains(text)) {
                ledger.add(mark, List.of(text));
            }
            return true;
        });
    }

    Path tree() {
        return tree;
    }

    Ledger ledger() {
        return ledger;
    }

    /** Does the work while no other thread or process uses this shadow. */
    <T> T locked(Work<T> work) throws IOException {
        TURN.lock();
        try {
            if (TURN.getHoldCount() > 1) {
                return work.run();
            }
            try (RandomAccessFile file =
                    new RandomAccessFile(folder.resolve("lock").toFile(), "rw")) {
                // Unlike lock(), this survives the interrupts with which Spark stops a task or a stream.
                while (file.getChannel().tryLock() == null) {
                    LockSupport.parkNanos(RETRY_NANOS);
                }
                ledger.catchUp();
                return work.run();
            }
        } finally {
            TURN.unlock();
        }
    }

    /** Its place in the tree, whether or not anything is there. */
    Path fileOf(Address address) {
        String store = address.isLocal() ? LOCAL : address.store().replaceFirst(":(//)?", "@");
        return Path.of(tree.resolve(store).toString(), address.path().toString());
    }

    /** A job's working folder is in the tree, so the job names places there. Any other address is left as it is. */
    Address addressOf(Address named) {
        if (!named.isLocal() || !named.path().startsWith(tree) || named.path().equals(tree)) {
            return named;
        }
        Path store = tree.resolve(named.path().getName(tree.getNameCount()));
        String[] parts = store.getFileName().toString().split("@", 2);
        return new Address(Address.store(parts[0], parts.length > 1 ? parts[1] : ""), store.relativize(named.path()));
    }

    /** Where its own file is or would be: in the tree, or in place if it is scratch. */
    Path placeOf(Address address) {
        return isScratch(address) ? address.path() : fileOf(address);
    }

    boolean isScratch(Address address) {
        return scratchFolder(address).isPresent();
    }

    /** The addresses from the root of its store, or from its scratch folder, down to itself. */
    List<Address> wayTo(Address address) {
        List<Address> lineage = address.lineage();
        return lineage.subList(scratchFolder(address).map(Path::getNameCount).orElse(0), lineage.size());
    }

    private Optional<Path> scratchFolder(Address address) {
        if (!address.isLocal()) {
            return Optional.empty();
        }
        return ledger.marked(Mark.SCRATCH).stream()
                .map(regex -> patterns.computeIfAbsent(regex, unused -> Pattern.compile(regex + "(?=/|$)")))
                .map(pattern -> pattern.matcher(address.path().toString()))
                .filter(Matcher::lookingAt)
                .map(found -> Path.of(found.group()))
                .min(Comparator.comparingInt(Path::getNameCount));
    }

    /** Empty if the address is known not to exist. A real source may not exist either. */
    Optional<Source> sourceOf(Address address) throws IOException {
        for (Address step : wayTo(address)) {
            Path place = placeOf(step);
            if (Files.isSymbolicLink(place)) {
                String rest = step.path().relativize(address.path()).toString();
                return Optional.of(new Source(targetOf(place).resolve(rest), false));
            }
            if (!Files.exists(place)) {
                return showsReal(address) ? Optional.of(new Source(address, false)) : Optional.empty();
            }
            if (!step.equals(address) && !Files.isDirectory(place)) {
                return Optional.empty();
            }
        }
        return Optional.of(new Source(Address.of(placeOf(address)), true));
    }

    /** Whether what is really at this address would show, where the tree has nothing in its way. */
    boolean showsReal(Address address) {
        return !isScratch(address) && address.lineage().stream().noneMatch(this::hides);
    }

    boolean hides(Address address) {
        String key = address.toString();
        return ledger.marked(Mark.COVERED).contains(key)
                || (ledger.marked(Mark.MIRRORED).contains(key) && !Files.exists(fileOf(address), NOFOLLOW_LINKS));
    }

    /** A link to a file of this machine is an ordinary one, so that code without Hadoop can follow it. */
    static void link(Path place, Address real) throws IOException {
        Files.createSymbolicLink(
                place,
                real.isLocal()
                        ? real.path()
                        : Path.of(REMOTE_LINK + URLEncoder.encode(real.toString(), StandardCharsets.UTF_8)));
    }

    static Address targetOf(Path link) throws IOException {
        String target = Files.readSymbolicLink(link).toString();
        return target.startsWith(REMOTE_LINK)
                ? Address.parse(URLDecoder.decode(target.substring(REMOTE_LINK.length()), StandardCharsets.UTF_8), link)
                : Address.of(link.resolveSibling(target));
    }
}
