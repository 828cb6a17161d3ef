package dev.offstage.release;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a Java program can depend on, as one line for each fact. */
final class JavaSurface {
  private static final String SUPPORTED =
      "dev\\.offstage(\\.(client|error|event|sandbox(\\.(daytona|local))?|session|tool))?";

  /** Templates and state machines name these, and use nothing else of them. */
  private static final String NAMED = "dev\\.offstage\\.functions\\.\\w+(Handler|Exception)";

  /** Its Javadoc tells users not to implement it. */
  private static final String MAY_GAIN_METHODS = "dev.offstage.session.Session";

  private static final List<Class<?>> VISIBLE =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .importPackages("dev.offstage")
              .stream()
              .filter(
                  type -> type.getPackageName().matches(SUPPORTED) || type.getName().matches(NAMED))
              .<Class<?>>map(JavaClass::reflect)
              .filter(JavaSurface::isVisible)
              .toList();

  private JavaSurface() {}

  static Stream<String> library() {
    return VISIBLE.stream()
        .filter(type -> !type.getName().matches(NAMED))
        .flatMap(type -> factsOf(type).stream().map(fact -> type.getName() + ": " + fact));
  }

  static Stream<String> handlers() {
    return VISIBLE.stream()
        .filter(type -> type.getName().matches(NAMED))
        .map(type -> type.getName() + (hasPlainConstructor(type) ? ": new()" : ": class"));
  }

  private static List<String> factsOf(Class<?> type) {
    List<String> facts = new ArrayList<>();
    facts.add(Modifier.toString(type.getModifiers()) + (type.isInterface() ? "" : " class"));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> !parent.equals(Object.class))
        .forEach(parent -> facts.add("is a " + parent.getTypeName()));
    for (Constructor<?> constructor : type.getConstructors()) {
      facts.add("new" + listOf(constructor.getGenericParameterTypes()));
    }
    for (Field field : type.getFields()) {
      facts.add(
          Modifier.toString(field.getModifiers())
              + " "
              + field.getGenericType().getTypeName()
              + " "
              + field.getName());
    }
    methodsOf(type).forEach(method -> facts.add(signatureOf(method)));
    // Each of these is one line, since an addition breaks a pattern, a switch or an implementation.
    if (type.isRecord()) {
      facts.add("components " + List.of(type.getRecordComponents()));
    } else if (type.isEnum()) {
      facts.add("constants " + List.of(type.getEnumConstants()));
    } else if (type.isInterface() && !type.getName().equals(MAY_GAIN_METHODS)) {
      facts.add(
          "to implement "
              + methodsOf(type)
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(JavaSurface::signatureOf)
                  .sorted()
                  .toList());
    }
    return facts;
  }

  private static Stream<Method> methodsOf(Class<?> type) {
    return Stream.of(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic());
  }

  private static String signatureOf(Method method) {
    Type[] thrown = method.getGenericExceptionTypes();
    return (Modifier.isStatic(method.getModifiers()) ? "static " : "")
        + method.getGenericReturnType().getTypeName()
        + " "
        + method.getName()
        + listOf(method.getGenericParameterTypes())
        + (thrown.length == 0 ? "" : " throws " + listOf(thrown));
  }

  private static String listOf(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(", ", "(", ")"));
  }

  private static boolean hasPlainConstructor(Class<?> type) {
    return Stream.of(type.getConstructors()).anyMatch(each -> each.getParameterCount() == 0);
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }
}
