package io.sparkassay.guard.shadow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Seeded operations on few names, so that they keep running into each other. */
final class RandomWork {
    private static final List<String> NAMES = List.of("a", "b", "c=1 %20é");
    private static final int STEPS = 40;

    private final long seed;
    private final Random random;

    /** A folder of a file system. */
    record View(FileSystem files, Path root) {
        Path at(String relative) {
            return new Path(root, relative);
        }

        /** Each file's text, and "/" for each folder. */
        Map<String, String> contents() throws IOException {
            Map<String, String> all = new TreeMap<>();
            collect(root, "", all);
            return all;
        }

        private void collect(Path folder, String name, Map<String, String> all) throws IOException {
            for (FileStatus child : files.listStatus(folder)) {
                String childName = name + "/" + child.getPath().getName();
                all.put(childName, child.isDirectory() ? "/" : child.getLen() + " " + read(files, child.getPath()));
                if (child.isDirectory()) {
                    collect(child.getPath(), childName, all);
                }
            }
        }
    }

    private interface Action {
        Object on(View view) throws IOException;
    }

    private record Step(String words, Action action) {
        Object outcome(View view) {
            try {
                return action.on(view);
            } catch (IOException refused) {
                return false;
            }
        }
    }

    RandomWork(long seed) {
        this.seed = seed;
        this.random = new Random(seed);
    }

    /** Gives each view the same files. */
    void populate(View... views) throws IOException {
        for (View view : views) {
            view.files().mkdirs(view.root());
        }
        for (int file = 0; file < 14; file++) {
            Step step = create(path(file < 3 ? 3 : 1), false);
            List.of(views).forEach(step::outcome);
        }
    }

    /** Each step goes to the plain copy and to any one view of the shadow. After it, every view must show the same. */
    void requireAgreement(View plain, List<View> shadowed) throws IOException {
        List<String> history = new ArrayList<>();
        for (int count = 0; count < STEPS; count++) {
            Step step = next(plain);
            history.add(step.words());
            assertThat(step.outcome(shadowed.get(random.nextInt(shadowed.size()))))
                    .as("seed %d: %s", seed, history)
                    .isEqualTo(step.outcome(plain));
            assertThat(shadowed.get(random.nextInt(shadowed.size())).contents())
                    .as("seed %d: %s", seed, history)
                    .isEqualTo(plain.contents());
        }
    }

    private Step next(View plain) throws IOException {
        String path = path(1);
        boolean flag = random.nextBoolean();
        return switch (random.nextInt(9)) {
            case 0, 1 -> create(path, flag);
            case 2 -> new Step("append " + path, view -> write(view.files().append(view.at(path)), "+"));
            case 3 ->
                new Step("delete " + path + " " + flag, view -> view.files().delete(view.at(path), flag));
            case 4 -> new Step("mkdirs " + path, view -> view.files().mkdirs(view.at(path)));
            case 5 -> new Step("list " + path, view -> view.files().listStatus(view.at(path)).length);
            case 6 -> new Step("read " + path, view -> read(view.files(), view.at(path)));
            default -> rename(plain, path, path(1));
        };
    }

    /** Where a local disk refuses a rename, Hadoop copies instead, and can merge two folders or recurse without end. */
    private Step rename(View plain, String from, String to) throws IOException {
        Path inside = new Path(plain.at(to), plain.at(from).getName());
        boolean undefined = plain.files().getUri().getScheme().equals("file")
                && (to.startsWith(from + "/") || plain.contents().containsKey("/" + to + "/" + inside.getName()));
        return undefined
                ? next(plain)
                : new Step("rename " + from + " to " + to, view -> view.files().rename(view.at(from), view.at(to)));
    }

    private Step create(String path, boolean overwrite) {
        String text = String.valueOf(random.nextInt());
        return new Step(
                "create " + path + " " + overwrite, view -> write(view.files().create(view.at(path), overwrite), text));
    }

    private String path(int least) {
        List<String> names = new ArrayList<>();
        for (int depth = random.nextInt(least, 4); depth > 0; depth--) {
            names.add(NAMES.get(random.nextInt(NAMES.size())));
        }
        return String.join("/", names);
    }

    static boolean write(OutputStream out, String text) throws IOException {
        try (out) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
            return true;
        }
    }

    static String read(FileSystem files, Path path) throws IOException {
        try (InputStream in = files.open(path)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
