/**
 * {@code espalier doctor}: whether this machine is fit to run a configuration, and the command that mends each thing that
 * is not. It only reads /proc, /sys and /dev, and changes nothing.
 */
package io.espalier.doctor;
