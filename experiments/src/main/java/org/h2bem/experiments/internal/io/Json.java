package org.h2bem.experiments.internal.io;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;

/** JSON with keys in snake case. */
public final class Json {
  public static final Gson GSON =
      new GsonBuilder()
          .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
          .disableHtmlEscaping()
          .create();

  private Json() {}

  /** The fields of several values in one object. */
  public static JsonObject merged(Object... values) {
    JsonObject merged = new JsonObject();
    for (Object value : values) {
      GSON.toJsonTree(value).getAsJsonObject().asMap().forEach(merged::add);
    }
    return merged;
  }
}
