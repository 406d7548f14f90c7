<?xml version="1.0"?>
<ruleset name="Worker Canvas">
  <description>The parts of WordPress's style that PHP_CodeSniffer can check by itself.</description>
  <arg name="tab-width" value="4"/>

  <rule ref="Generic.PHP.Syntax"/>
  <rule ref="Generic.PHP.BacktickOperator"/>
  <rule ref="Generic.PHP.DeprecatedFunctions"/>
  <rule ref="Generic.PHP.DisallowShortOpenTag"/>
  <rule ref="Generic.PHP.LowerCaseConstant"/>
  <rule ref="Generic.PHP.LowerCaseKeyword"/>
  <rule ref="Squiz.PHP.Eval"/>
  <rule ref="Squiz.PHP.NonExecutableCode"/>
  <rule ref="Generic.PHP.ForbiddenFunctions">
    <properties>
      <property name="forbiddenFunctions" type="array">
        <element key="exec" value="null"/>
        <element key="extract" value="null"/>
        <element key="shell_exec" value="null"/>
        <element key="system" value="null"/>
        <element key="unserialize" value="null"/>
        <element key="var_dump" value="null"/>
      </property>
    </properties>
  </rule>

  <rule ref="Generic.CodeAnalysis.AssignmentInCondition"/>
  <rule ref="Generic.CodeAnalysis.EmptyStatement"/>
  <rule ref="Generic.ControlStructures.InlineControlStructure"/>
  <rule ref="Squiz.Scope.MethodScope"/>

  <rule ref="Generic.Arrays.DisallowShortArraySyntax"/>
  <rule ref="Generic.Files.ByteOrderMark"/>
  <rule ref="Generic.Files.EndFileNewline"/>
  <rule ref="Generic.Files.OneObjectStructurePerFile"/>
  <rule ref="Generic.Functions.OpeningFunctionBraceKernighanRitchie"/>
  <rule ref="Generic.WhiteSpace.DisallowSpaceIndent"/>
  <rule ref="Squiz.Strings.DoubleQuoteUsage.NotRequired"/>
  <rule ref="Squiz.WhiteSpace.SuperfluousWhitespace"/>
  <rule ref="Generic.Formatting.MultipleStatementAlignment"/>
  <rule ref="PEAR.Functions.FunctionCallSignature">
    <properties>
      <property name="requiredSpacesAfterOpen" value="1"/>
      <property name="requiredSpacesBeforeClose" value="1"/>
    </properties>
  </rule>
</ruleset>
