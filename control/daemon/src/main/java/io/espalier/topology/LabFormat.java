package io.espalier.topology;

import io.espalier.config.yaml.SourceText;
import io.espalier.te.database.TeDatabase;

/** The reader of the lab's topology files, which the lab provides as a service. */
public interface LabFormat {
    /** Each link has a name of its own, which its directions share. */
    TeDatabase read(SourceText source);
}
