package io.espalier.lab.command;

import io.espalier.config.yaml.BadInputException;
import io.espalier.config.yaml.Suggestion;
import io.espalier.lab.network.Lab;
import io.espalier.text.Failure;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the lab that a command means. */
final class Labs {
    static final String WHICH = "The lab, or its topology file. It may be left out while only one lab is up.";

    private Labs() {}

    /** Takes a lab's name as it is, and makes one out of the name of a topology file. */
    static Lab namedAfter(String nameOrFile) {
        String stem = nameOrFile.substring(nameOrFile.lastIndexOf('/') + 1).replaceFirst("\\.[^.]*$", "");
        return new Lab(stem.replaceAll("[ .]", "-"));
    }

    /** The lab that is named, or else the only one that is up. */
    static Lab running(@Nullable String nameOrFile) {
        if (nameOrFile != null) {
            return running(namedAfter(nameOrFile));
        }
        List<Lab> labs = Lab.all();
        if (labs.size() > 1) {
            throw new BadInputException("several labs are up; name one of "
                    + labs.stream().map(Lab::name).collect(Collectors.joining(", ")));
        }
        return labs.stream().findFirst().orElseThrow(Labs::noneIsUp);
    }

    static Lab running(Lab lab) {
        if (lab.exists()) {
            return lab;
        }
        List<String> names = Lab.all().stream().map(Lab::name).toList();
        throw names.isEmpty()
                ? noneIsUp()
                : new Failure("lab " + lab.name() + " is not up; " + Suggestion.among(names, lab.name()));
    }

    private static Failure noneIsUp() {
        return new Failure("no lab is up; start one with 'espalier lab up FILE'");
    }
}
