package io.sparkassay.guard.shadow;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.guard.shadow.RandomWork.View;
import io.sparkassay.testing.Hdfs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long-running")
class ShadowOnHdfsTest {
    @Test
    void aShadowAgreesWithAPlainCopyOnHdfs(@TempDir java.nio.file.Path folder) throws IOException {
        try (Hdfs hdfs = new Hdfs(folder.resolve("hdfs"))) {
            FileSystem real = hdfs.files();
            for (long seed = 0; seed < Long.getLong("seeds", 12); seed++) {
                View plain = new View(real, new Path("/copy" + seed));
                View original = new View(real, new Path("/original" + seed));
                RandomWork work = new RandomWork(seed);
                work.populate(plain, original);
                Map<String, String> before = original.contents();
                Layer layer = new Layer(Files.createDirectory(folder.resolve("shadow" + seed)));
                try (FileSystem shadowed = ShadowedHadoop.fileSystem(layer, real.getUri(), real.getConf())) {
                    work.requireAgreement(plain, List.of(new View(shadowed, original.root())));
                }

                assertThat(original.contents()).isNotEmpty().isEqualTo(before);
            }
        }
    }
}
