using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// A primal and dual point, or a direction. τ and κ belong to the homogeneous embedding; off it, a point has 1 and 0.
/// </summary>
internal sealed class Iterate<T>(StandardForm<T> form)
{
    public ConePoint<T> X { get; } = form.NewPoint();

    public T[] Y { get; } = new T[form.Bounds.Length];

    public ConePoint<T> S { get; } = form.NewPoint();

    public T Tau { get; set; } = Real.Of<T>(0);

    public T Kappa { get; set; } = Real.Of<T>(0);

    /// <summary>X and S are these multiples of the identity.</summary>
    public static Iterate<T> OnCentre(StandardForm<T> form, double primalSize, double dualSize, bool onEmbedding)
    {
        var point = new Iterate<T>(form) { Tau = Real.Of<T>(1), Kappa = Real.Of<T>(onEmbedding ? 1 : 0) };
        point.X.AddIdentity(primalSize, form.Free);
        point.S.AddIdentity(dualSize, form.Free);
        return point;
    }

    /// <summary>A point that was found in double, in this type.</summary>
    public static Iterate<T> CopyOf(Iterate<double> source, StandardForm<T> form)
    {
        var point = new Iterate<T>(form) { Tau = Real.Of<T>(source.Tau), Kappa = Real.Of<T>(source.Kappa) };
        point.X.CopyFrom(source.X);
        Real.ArrayOf<T>(source.Y).CopyTo(point.Y, 0);
        point.S.CopyFrom(source.S);
        return point;
    }

    public Iterate<T> Clone()
    {
        var copy = new Iterate<T>(form);
        copy.Set(this);
        return copy;
    }

    /// <summary>This point divided by τ, written over an old one if there is one.</summary>
    public Iterate<T> OffEmbedding(Iterate<T>? old)
    {
        Iterate<T> copy = old ?? new(form);
        copy.X.Set(1 / Tau, X);
        copy.S.Set(1 / Tau, S);
        Dense.SetScaled(1 / Tau, Y, copy.Y);
        copy.Tau = Real.Of<T>(1);
        return copy;
    }

    /// <summary>The largest entry of X, S, τ and κ.</summary>
    public double Largest() => Math.Max(Math.Max(X.Largest(), S.Largest()), Math.Max(Tau.ToDouble(), Kappa.ToDouble()));

    public double LeastSlack(int firstSlack) =>
        X.Scalars.Skip(firstSlack).Select(slack => slack.ToDouble()).DefaultIfEmpty(1).Min();

    public void Add(T primalStep, T dualStep, Iterate<T> direction)
    {
        X.Add(primalStep, direction.X);
        Dense.AddScaled(dualStep, direction.Y, Y);
        S.Add(dualStep, direction.S);
        Tau += primalStep * direction.Tau;
        Kappa += primalStep * direction.Kappa;
    }

    public void Set(Iterate<T> other)
    {
        X.Set(Real.Of<T>(1), other.X);
        other.Y.CopyTo(Y, 0);
        S.Set(Real.Of<T>(1), other.S);
        (Tau, Kappa) = (other.Tau, other.Kappa);
    }

    public void Scale(T factor)
    {
        X.Set(factor, X);
        Dense.SetScaled(factor, Y, Y);
        S.Set(factor, S);
        (Tau, Kappa) = (factor * Tau, factor * Kappa);
    }
}
