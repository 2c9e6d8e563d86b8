// Writes down what libraries export, as the type checker sees it. e2e/compatibility/libraries.ts describes the form.
import { join } from 'node:path';
import ts from 'typescript';

const { ModifierFlags, SignatureKind, SymbolFlags, TypeFlags } = ts;

/** Each library has a `name`, its `source` file, and the names of the `values` that its built code exports. */
export function describeLibraries(checkout, libraries) {
  const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson({ ...config.compilerOptions, types: ['node'] }, checkout);
  const program = ts.createProgram(
    libraries.map(({ source }) => source),
    options,
  );
  const checker = program.getTypeChecker();
  const table = new TypeTable(checker);
  const exports = {};
  const addExports = (module, prefix, values) => {
    for (const exported of checker.getExportsOfModule(module)) {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = prefix + exported.name;
      // A constant may change its value, as a version does.
      const valueType = () => checker.getBaseTypeOfLiteralType(checker.getTypeOfSymbol(symbol));
      if (symbol.flags & SymbolFlags.ValueModule) addExports(symbol, `${name}.`, []);
      else {
        exports[name] = {
          value: values.includes(exported.name) ? table.refer(valueType()) : undefined,
          type: symbol.flags & SymbolFlags.Type ? table.refer(checker.getDeclaredTypeOfSymbol(symbol)) : undefined,
        };
      }
    }
  };
  for (const { name, source, values } of libraries)
    addExports(checker.getSymbolAtLocation(program.getSourceFile(source)), `sinew/${name} `, values);
  return { exports, types: table.shapes };
}

/** A generic type that refers to itself can unfold without end. */
const MAX_DEPTH = 60;

class TypeTable {
  shapes = [];
  #indices = new Map();
  #checker;
  #depth = 0;

  constructor(checker) {
    this.#checker = checker;
  }

  /** A primitive's name, a literal's text, or else the type's index in `shapes`. */
  refer(given) {
    const type = this.#withDefault(given);
    if (type.flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return 'string';
    // What depends on a type argument cannot be compared without one.
    if (type.flags & TypeFlags.Instantiable || this.#depth > MAX_DEPTH) return 'any';
    if (!(type.flags & TypeFlags.StructuredType) || type.flags & TypeFlags.Boolean)
      return this.#checker.typeToString(type);
    if (!this.#indices.has(type)) {
      const index = this.shapes.push(undefined) - 1;
      this.#indices.set(type, index);
      this.#depth++;
      this.shapes[index] = this.#shapeOf(type);
      this.#depth--;
    }
    return this.#indices.get(type);
  }

  /** A type parameter stands for its default, which is what a program that names no type argument gets. */
  #withDefault(type) {
    if (type.flags & TypeFlags.Substitution) return this.#withDefault(type.baseType);
    return (type.isTypeParameter() && this.#checker.getDefaultFromTypeParameter(type)) || type;
  }

  #shapeOf(type) {
    const checker = this.#checker;
    if (type.isUnion()) return { union: type.types.map((member) => this.refer(member)) };
    if (checker.isArrayType(type) || checker.isTupleType(type)) {
      const name = type.getProperty('push') ? 'Array' : 'ReadonlyArray';
      return { name, of: [this.refer(type.getNumberIndexType())] };
    }
    if (type.getProperty('_zod')) {
      const internals = checker.getTypeOfSymbol(type.getProperty('_zod'));
      const side = (name) => this.refer(checker.getTypeOfSymbol(internals.getProperty(name)));
      return { signatures: [{ takes: [side('input')], required: 1, gives: side('output') }] };
    }
    const symbol = type.getSymbol();
    const isNamed = symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    if (isNamed && symbol.declarations.every(isForeign)) {
      const given = type.typeArguments?.slice(0, type.target.typeParameters?.length ?? 0) ?? [];
      return { name: symbol.name, of: given.map((argument) => this.refer(argument)) };
    }
    const signatures = [SignatureKind.Call, SignatureKind.Construct]
      .flatMap((kind) => checker.getSignaturesOfType(type, kind))
      .filter(({ declaration }) => isPublic(declaration));
    const isGeneric = type.isIntersection() && type.types.some(({ flags }) => flags & TypeFlags.Instantiable);
    const parts = isGeneric ? type.types.map((part) => this.#withDefault(part)) : [type];
    const members = parts.flatMap((part) => checker.getPropertiesOfType(part)).filter(isPublicMember);
    const index = type.getStringIndexType();
    return {
      declared: isNamed ? (symbol.flags & SymbolFlags.Class ? 'class' : 'interface') : undefined,
      members: members.length > 0 ? Object.fromEntries(members.map((member) => this.#memberOf(member))) : undefined,
      index: index && this.refer(index),
      signatures: signatures.length > 0 ? signatures.map((signature) => this.#signatureOf(signature)) : undefined,
    };
  }

  #memberOf(member) {
    // The checker's name for `[Symbol.iterator]` ends in a number that differs from run to run.
    const name = member.name.replace(/^__(@\w+)@\d+$/, '$1');
    return [member.flags & SymbolFlags.Optional ? `${name}?` : name, this.refer(this.#checker.getTypeOfSymbol(member))];
  }

  #signatureOf(signature) {
    const checker = this.#checker;
    const canBeLeftOut = ({ valueDeclaration: node }) =>
      node && ts.isParameter(node) && (node.dotDotDotToken || checker.isOptionalParameter(node));
    return {
      takes: signature.parameters.map((_, at) => this.refer(signature.getTypeParameterAtPosition(at))),
      required: signature.parameters.findLastIndex((parameter) => !canBeLeftOut(parameter)) + 1,
      gives: this.refer(signature.getReturnType()),
    };
  }
}

const isForeign = (declaration) => declaration.getSourceFile().fileName.includes('/node_modules/');

const isPublic = (declaration) =>
  !declaration || !(ts.getCombinedModifierFlags(declaration) & ModifierFlags.NonPublicAccessibilityModifier);

const isPublicMember = ({ name, valueDeclaration }) =>
  name !== 'prototype' && !name.startsWith('#') && isPublic(valueDeclaration);
