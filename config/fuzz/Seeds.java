import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes the seeds of fuzz targets. Its arguments are pairs of a directory and a target's class. */
final class Seeds {
    private Seeds() {}

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < args.length; i += 2) {
            Path corpus = Files.createDirectories(Path.of(args[i]));
            List<?> seeds = (List<?>) Class.forName(args[i + 1]).getMethod("seeds").invoke(null);
            for (int number = 0; number < seeds.size(); number++) {
                Files.write(corpus.resolve("seed-" + number), (byte[]) seeds.get(number));
            }
        }
    }
}
