package io.espalier.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.espalier.api.ApiServer;
import io.espalier.text.Failure;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Runs {@code espalier show} inside the control process, for {@link QuickShow}. The answer is its output, in base 64. */
final class ShowService implements ApiServer.Handler {
    /** Nothing that never ends, names another router, or makes output that would weigh on this process. */
    private static final Pattern SERVED = Pattern.compile("--(json|down|last|commit)|[^-].*", Pattern.DOTALL);

    private final List<String> routerArguments;
    /** The command calls the API in its turn, and must find a thread free there. */
    private final Semaphore turn = new Semaphore(1);

    ShowService(List<String> routerArguments) {
        this.routerArguments = routerArguments;
    }

    @Override
    public Object answer(ApiServer.Request request) {
        List<String> words = new ArrayList<>(List.of(new String(request.body(), UTF_8).split("\0", -1)));
        boolean everyTree = words.contains("--json")
                && words.size() == 3
                && (words.contains("lsp") || words.contains("forwarding"));
        if (everyTree || !words.stream().allMatch(SERVED.asMatchPredicate()) || !turn.tryAcquire()) {
            throw new Failure("run this command yourself");
        }
        try {
            words.addAll(routerArguments);
            StringWriter output = new StringWriter();
            CommandLine show =
                    Commands.showOnly().setOut(new PrintWriter(output)).setErr(new PrintWriter(Writer.nullWriter()));
            if (Commands.execute(show, words.toArray(String[]::new)) != 0) {
                throw new Failure("run this command yourself to see its error");
            }
            return output.toString().getBytes(UTF_8);
        } finally {
            turn.release();
        }
    }
}
