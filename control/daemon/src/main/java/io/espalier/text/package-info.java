/**
 * What the user reads: failures told in a sentence, and text from users and neighbours kept inert in terminals and logs.
 * Uses nothing else in Espalier.
 */
package io.espalier.text;
