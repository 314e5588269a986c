package io.sparkassay.cli;

import io.sparkassay.runtime.server.KeptServers;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "stop", description = "Stops the servers that --keep-servers left running.")
final class StopCommand implements Callable<Integer> {
    @Mixin
    private ConfigOption config = new ConfigOption();

    @Override
    public Integer call() {

        long stopped = KeptServers.stopAll(config.run().cache());
        System.out.println("Stopped " + stopped + (stopped == 1 ? " server." : " servers."));
        return 0;
    }
}
