package io.sparkassay.testing;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A real name node and data node, on loopback. */
public final class Hdfs implements AutoCloseable {
    private final MiniDFSCluster cluster;

    public Hdfs(Path folder) throws IOException {
        Configuration settings = new Configuration();
        settings.set("dfs.client.block.write.replace-datanode-on-failure.policy", "NEVER");
        cluster = new MiniDFSCluster.Builder(settings, folder.toFile()).build();
    }

    public FileSystem files() throws IOException {
        return cluster.getFileSystem();
    }

    /** The name node counts every change that it makes. */
    public long changes() {
        return cluster.getNamesystem().getEditLog().getLastWrittenTxId();
    }

    @Override
    public void close() {
        cluster.close();
    }
}
