package io.sparkassay.guard.shadow;

import org.apache.xbean.asm9.MethodVisitor;

/** A change that {@link ShadowAgent} makes to other people's classes as they load. */
interface Detour {
    /** The name has slashes, as in a class file. */
    boolean concerns(String className);

    /** What changes this method's code on its way to {@code code}. It runs {@code onChange} if it changes any. */
    MethodVisitor in(Method method, MethodVisitor code, Runnable onChange);

    record Method(String name, String descriptor, boolean isStatic) {}
}
