/**
 * Reads a YAML file into values that remember their file and line, so that every complaint about one can name the place.
 * It knows no schema: router configurations and lab topologies are both read through it.
 */
package io.espalier.config.yaml;
