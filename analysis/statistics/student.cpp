#include "analysis/statistics/student.hpp"

#include <boost/math/distributions/students_t.hpp>

namespace tourloop {

double student_factor(double risk, std::int64_t degrees_of_freedom) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const boost::math::students_t_distribution<double, InDoubles> student(static_cast<double>(degrees_of_freedom));
  return boost::math::quantile(boost::math::complement(student, risk / 2));
}

}  // namespace tourloop
