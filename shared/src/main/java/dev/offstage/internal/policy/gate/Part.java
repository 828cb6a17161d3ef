package dev.offstage.internal.policy.gate;

import java.util.List;

/**
 * One program's call within a command.
 *
 * @param words the program and its arguments; never empty
 * @param redirects its redirects, as safe shell code
 * @param inputs the files that those redirects read
 * @param joiner what follows it: {@code |}, {@code &&}, {@code ||} or a line break
 */
record Part(List<Word> words, List<String> redirects, List<Word> inputs, String joiner) {}
