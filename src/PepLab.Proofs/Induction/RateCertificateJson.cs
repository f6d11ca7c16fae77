using System.Globalization;
using System.Text.Json;
using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>The file of a certificate for all N: format 2 or 3, with the field "induction".</summary>
internal static class RateCertificateJson
{
    private const string Mark = "induction";

    /// <summary>Whether this is the text of a certificate for all N, as opposed to one for a fixed N.</summary>
    public static bool Describes(string text) =>
        text.Contains($"\"{Mark}\"", StringComparison.Ordinal)
            && JsonFile.Read(text, root => root.Optional(Mark) is not null);

    public static string Write(RateCertificate certificate) =>
        JsonFile.Write(json => new Writer(json).Write(certificate));

    public static RateCertificate Read(string text) => JsonFile.Read(text, root =>
    {
        using var work = new Work(CancellationToken.None);
        int format = Count(root.Required("format"));
        if (format is not (2 or 3))
        {
            throw new InputException("A certificate for all N has format 2 or 3.");
        }
        InductionProof proof = Proof(root.Required(Mark));
        Coordinates free = format == 3 ? new Coordinates(root.Required("coordinates").Array(Coordinate))
            : root.Optional("free") is Field range
                ? new FreeParameter(
                    Text(range.Required("name")), range.Required("low").Number(), range.Required("high").Number())
                : null;
        Rational? shift = format == 3 ? root.Required(Mark).Optional("shift")?.Number() : null;
        Dictionary<string, Rational> parameters = root.Required("params").Object(value => value.Number());
        return new RateCertificate(Text(root.Required("model")), parameters, free, proof with { Shift = shift });
    });

    private static Coordinate Coordinate(Field own) => new(
        Text(own.Required("name")),
        new(own.Required("low").Number(), own.Optional("high")?.Number(),
            Flag(own.Required("low_open")), Flag(own.Required("high_open"))))
    {
        Offset = Formula(own.Required("offset")),
        Unit = Formula(own.Required("unit")),
        IsSquared = Flag(own.Required("squared")),
    };

    private static InductionProof Proof(Field proof) => new()
    {
        Roots = proof.Required("roots").Array(square => square.Number()),
        Radicand = proof.Optional("radicand") is Field radicand ? Formula(radicand) : null,
        Final = proof.Optional("final") is Field final ? Cell(final) : null,
        Bound = Formula(proof.Required("bound")),
        Factor = Formula(proof.Required("factor")),
        Scale = Formula(proof.Required("scale")),
        Invariant = Invariant(proof.Required("invariant")),
        Potential = proof.Required("potential").Array(term => new PotentialTerm(
            Formula(term.Required("coefficient")), Form(term.Required("left")), term.Optional("right") is Field right
                ? Form(right)
                : null)),
        AtStart = Witnesses(proof.Required("start")),
        AfterStep = Witnesses(proof.Required("step")),
        Start = Combination(proof.Required("start")),
        Step = Combination(proof.Required("step")),
        Finish = Combination(proof.Required("finish")),
        Small =
            proof.Required("small").Object(Combination).ToDictionary(entry => Horizon(entry.Key), entry => entry.Value),
    };

    private static Invariant Invariant(Field invariant) => new(
        new(Count(invariant.Required("least_N")), Count(invariant.Required("first_passes")),
            Count(invariant.Required("last_passes"))),
        Flag(invariant.Required("sequence")),
        invariant.Required("points").Array(Text),
        invariant.Required("scalars").Array(Text),
        invariant.Required("variables").Array(variable => new KnownVariable(
            Cell(variable),
            Text(variable.Required("kind")) switch
            {
                "number" => ValueKind.Number,
                "point" => ValueKind.Point,
                "scalar" => ValueKind.Scalar,
                _ => throw new InputException(
                    "Not a certificate: the kind of a variable must be number, point or scalar."),
            },
            Form(variable.Required("value")))),
        invariant.Required("calls").Array(call => new KnownCall(
            Text(call.Required("oracle")), Flag(call.Required("adjoint")),
            Form(call.Required("at")), Form(call.Required("answer")), Form(call.Required("value")))));

    private static Cell Cell(Field cell) => new(Text(cell.Required("name")), cell.Required("indices").Array(Formula));

    private static Witnesses Witnesses(Field part) => new(
        part.Required("probes").Array(probe =>
            new Probe(Text(probe.Required("oracle")), Flag(probe.Required("adjoint")), Form(probe.Required("at")))),
        part.Required("state").Object(Form),
        Formula(part.Required("t")),
        part.Required("calls").Array(Form));

    private static Combination Combination(Field part) => new(
        part.Required("inequalities").Object<IReadOnlyList<Squares>>(multiplier => multiplier.Array(Squares)),
        part.Required("equalities").Object(Formula),
        part.Required("slack").Array(Squares));

    private static Squares Squares(Field squares) => new(
        Formula(squares.Required("weight")),
        squares.Required("rows").Array(Form),
        squares.Required("gram").Array<IReadOnlyList<Rational>>(row => row.Array(entry => entry.Number())));

    private static Form Form(Field form) => Induction.Form.From(form.Object(Formula).Select(entry =>
        (entry.Key.Split('|') is [string left, string right] ? Term.Product(left, right) : Term.Of(entry.Key),
            entry.Value)));

    private static Formula Formula(Field formula) => FormulaText.Read(Text(formula));

    private static string Text(Field text) => text.Expect(JsonValueKind.String, "a string").GetString()!;

    private static bool Flag(Field flag) =>
        flag.Element.ValueKind == JsonValueKind.True || flag.Expect(JsonValueKind.False, "true or false").GetBoolean();

    private static int Count(Field count) =>
        count.Expect(JsonValueKind.Number, "a number").TryGetDecimal(out decimal number)
        && decimal.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw new InputException($"Not a certificate: {count.Name} must be a small whole number.");

    private static long Horizon(string key) =>
        long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out long n) && key[0] != '0'
            ? n
            : throw new InputException("Not a certificate: the keys of 'small' must be values of N.");

    private sealed class Writer(Utf8JsonWriter json)
    {
        public void Write(RateCertificate certificate) => Object(() =>
        {
            bool fitsFormat2 = certificate is { Proof.Shift: null } and ({ Coordinates.Count: 0 } or { Free: not null });
            json.WriteNumber("format", fitsFormat2 ? 2 : 3);
            json.WriteString("model", certificate.Model);
            Map("params", certificate.Parameters, Number);
            if (!fitsFormat2)
            {
                Records("coordinates", certificate.Coordinates.All, Write);
            }
            else if (certificate.Free is FreeParameter free)
            {
                Object("free", () =>
                {
                    json.WriteString("name", free.Name);
                    json.WriteString("low", free.Low.ToString());
                    json.WriteString("high", free.High.ToString());
                });
            }
            Object(Mark, () => Write(certificate.Proof));
        });

        private void Write(Coordinate own)
        {
            json.WriteString("name", own.Name);
            json.WriteString("low", own.Range.Low.ToString());
            if (own.Range.High is Rational high)
            {
                json.WriteString("high", high.ToString());
            }
            json.WriteBoolean("low_open", own.Range.IsLowOpen);
            json.WriteBoolean("high_open", own.Range.IsHighOpen);
            json.WriteString("offset", own.Offset.ToString());
            json.WriteString("unit", own.Unit.ToString());
            json.WriteBoolean("squared", own.IsSquared);
        }

        private void Write(InductionProof proof)
        {
            List("roots", proof.Roots, Number);
            if (proof.Shift is Rational shift)
            {
                json.WriteString("shift", shift.ToString());
            }
            if (proof.Radicand is Formula radicand)
            {
                json.WriteString("radicand", radicand.ToString());
            }
            if (proof.Final is Cell final)
            {
                Object("final", () => Write(final));
            }
            json.WriteString("bound", proof.Bound.ToString());
            json.WriteString("factor", proof.Factor.ToString());
            json.WriteString("scale", proof.Scale.ToString());
            Object("invariant", () => Write(proof.Invariant));
            Records("potential", proof.Potential, term =>
            {
                json.WriteString("coefficient", term.Coefficient.ToString());
                Write("left", term.Left);
                if (term.Right is Form right)
                {
                    Write("right", right);
                }
            });
            Object("start", () => Write(proof.AtStart, proof.Start));
            Object("step", () => Write(proof.AfterStep, proof.Step));
            Object("finish", () => Write(proof.Finish));
            Map("small", proof.Small, combination => Object(() => Write(combination)));
        }

        private void Write(Invariant invariant)
        {
            json.WriteNumber("least_N", invariant.Stages.LeastN);
            json.WriteNumber("first_passes", invariant.Stages.FirstPasses);
            json.WriteNumber("last_passes", invariant.Stages.LastPasses);
            json.WriteBoolean("sequence", invariant.HasSequence);
            List("points", invariant.Points, json.WriteStringValue);
            List("scalars", invariant.Scalars, json.WriteStringValue);
            Records("variables", invariant.Variables, variable =>
            {
                Write(variable.Cell);
                json.WriteString("kind", variable.Kind.ToString().ToLowerInvariant());
                Write("value", variable.Value);
            });
            Records("calls", invariant.Calls, call =>
            {
                Write(new Probe(call.Oracle, call.IsAdjoint, call.X));
                Write("answer", call.G);
                Write("value", call.F);
            });
        }

        private void Write(Witnesses witnesses, Combination combination)
        {
            Records("probes", witnesses.Probes, Write);
            Map("state", witnesses.Values, Write);
            json.WriteString("t", witnesses.Sequence.ToString());
            List("calls", witnesses.Calls, Write);
            Write(combination);
        }

        private void Write(Cell cell)
        {
            json.WriteString("name", cell.Name);
            List("indices", cell.Indices, Write);
        }

        private void Write(Probe probe)
        {
            json.WriteString("oracle", probe.Oracle);
            json.WriteBoolean("adjoint", probe.IsAdjoint);
            Write("at", probe.X);
        }

        private void Write(Combination combination)
        {
            Map("inequalities", combination.Inequalities, multiplier => json.WriteArray(multiplier, Write));
            Map("equalities", combination.Equalities, Write);
            List("slack", combination.Slack, Write);
        }

        private void Write(Squares squares) => Object(() =>
        {
            json.WriteString("weight", squares.Weight.ToString());
            List("rows", squares.Rows, Write);
            List("gram", squares.Gram, row => json.WriteArray(row, Number));
        });

        private void Write(string name, Form form)
        {
            json.WritePropertyName(name);
            Write(form);
        }

        private void Write(Form form) =>
            json.WriteObject(form.Terms.ToDictionary(entry => Key(entry.Key), entry => entry.Value), Write);

        private static string Key(Term term) => term.IsProduct ? $"{term.Left}|{term.Right}" : term.Left;

        private void Write(Formula formula) => json.WriteStringValue(formula.ToString());

        private void Number(Rational value) => json.WriteStringValue(value.ToString());

        private void Records<T>(string name, IReadOnlyList<T> items, Action<T> write) =>
            List(name, items, item => Object(() => write(item)));

        private void List<T>(string name, IReadOnlyList<T> items, Action<T> write)
        {
            json.WritePropertyName(name);
            json.WriteArray(items, write);
        }

        private void Map<TKey, T>(string name, IReadOnlyDictionary<TKey, T> entries, Action<T> write)
        {
            json.WritePropertyName(name);
            json.WriteObject(entries, write);
        }

        private void Object(string name, Action write)
        {
            json.WritePropertyName(name);
            Object(write);
        }

        private void Object(Action write)
        {
            json.WriteStartObject();
            write();
            json.WriteEndObject();
        }
    }
}
