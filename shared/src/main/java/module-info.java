/**
 * Runs coding agents in the background of a sandbox. Start at {@link dev.offstage.client.Client}.
 * The exported packages are the supported API.
 */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.offstage {
  requires transitive com.fasterxml.jackson.databind;
  requires static transitive org.jspecify;
  requires dev.harrel.jsonschema;
  requires okhttp3;
  requires okio;

  // Only a DynamoDB index and signed requests need these.
  requires static software.amazon.awssdk.auth;
  requires static software.amazon.awssdk.awscore;
  requires static software.amazon.awssdk.core;
  requires static software.amazon.awssdk.http;
  requires static software.amazon.awssdk.http.auth.aws;
  requires static software.amazon.awssdk.http.auth.spi;
  requires static software.amazon.awssdk.identity.spi;
  requires static software.amazon.awssdk.profiles;
  requires static software.amazon.awssdk.regions;
  requires static software.amazon.awssdk.services.dynamodb;
  requires static software.amazon.awssdk.utils;

  exports dev.offstage;
  exports dev.offstage.client;
  exports dev.offstage.error;
  exports dev.offstage.event;
  exports dev.offstage.sandbox;
  exports dev.offstage.sandbox.daytona;
  exports dev.offstage.sandbox.local;
  exports dev.offstage.session;
  exports dev.offstage.tool;

  opens dev.offstage.event to
      com.fasterxml.jackson.databind;
}
