package io.espalier.lab.command;

import io.espalier.api.ApiClient;
import io.espalier.api.RouterDirectories;
import io.espalier.cli.Shutdown;
import io.espalier.config.WebSettings;
import io.espalier.config.yaml.BadInputException;
import io.espalier.lab.network.Lab;
import io.espalier.web.Watched;
import io.espalier.web.WebServer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "web", description = "Serve a live page of the whole lab's trees, and its metrics, on the loopback.")
final class WebCommand implements Callable<Integer> {
    @Parameters(paramLabel = "LAB", arity = "0..1", description = Labs.WHICH)
    private @Nullable String name;

    @Option(names = "--port", paramLabel = "PORT", description = "0 takes any that is free. Default: ${DEFAULT-VALUE}.")
    private int port = WebSettings.DEFAULT.port();

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (port < 0 || port > 0xFFFF) {
            throw new BadInputException("--port must be from 0 to 65535");
        }
        Lab lab = Labs.running(name);
        List<Watched> routers = lab.network()
                .path("nodes")
                .valueStream()
                .filter(node -> node.path("router").asBoolean())
                .map(node -> lab.router(node.path("name").asText()))
                .map(router ->
                        new Watched(router.name(), new ApiClient(RouterDirectories.under(router.directory()))::get))
                .toList();
        CountDownLatch stopped = new CountDownLatch(1);
        WebSettings web = new WebSettings(WebSettings.DEFAULT.address(), port);
        return Shutdown.runUntilSignalled(stopped::countDown, () -> {
            try (WebServer server = new WebServer(web.socket(), routers)) {
                spec.commandLine()
                        .getOut()
                        .println("Lab " + lab.name() + " is at http://" + web.address() + ":"
                                + server.address().getPort() + "/ until Ctrl-C.");
                stopped.await();
                return ExitCode.OK;
            }
        });
    }
}
